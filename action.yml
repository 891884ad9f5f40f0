name: excaledge
description: Renders Excalidraw drawings to SVG, PNG or PDF, or checks that the committed pictures are up to date
branding:
  icon: edit-3
  color: purple

inputs:
  paths:
    description: Folders to search for drawings, or single drawings, one to a line
    default: .
  check:
    description: With true, nothing is written, and the step fails if a picture is missing or out of date
    default: "false"
  format:
    description: svg, png or pdf. The default is png, or svg with --pair
    default: ""
  output:
    description: A folder for the pictures. By default, each is written beside its drawing
    default: ""
  options:
    description: More flags of the command, such as --pair or --frame "Big picture"
    default: ""

outputs:
  changed:
    description: true if any picture was missing or out of date, else false
    value: ${{ steps.pictures.outputs.changed }}
  files:
    description: Those pictures, one to a line
    value: ${{ steps.pictures.outputs.files }}

runs:
  using: composite
  steps:
    # The repository holds no built files. A second use in one job finds them made.
    - name: Build excaledge
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        [ -f dist/excaledge.cjs ] || npm ci --include=dev --ignore-scripts=false --no-audit --no-fund
    # Inputs go through the environment, so that no name can become shell code.
    - id: pictures
      name: Render or check the pictures
      shell: bash
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_CHECK: ${{ inputs.check }}
        INPUT_FORMAT: ${{ inputs.format }}
        INPUT_OUTPUT: ${{ inputs.output }}
        INPUT_OPTIONS: ${{ inputs.options }}
      run: node "$GITHUB_ACTION_PATH/action/run.mjs"
