- id: excaledge
  name: Render Excalidraw drawings
  description: Writes the picture of each drawing that is being committed, and stops the commit if any had to be written.
  # pre-commit notices a changed picture but not a new one, so the hook has to fail by itself.
  entry: sh -c 'excaledge --check --quiet "$@" >/dev/null 2>&1 || { excaledge "$@"; exit 1; }' excaledge
  language: node
  files: &drawings (?i)\.excalidraw(\.json|\.md)?$
  # The command uses all cores by itself, and must see all drawings to notice two with one output.
  require_serial: true

- id: excaledge-check
  name: Check the pictures of Excalidraw drawings
  description: Stops the commit if the picture of a drawing is missing or out of date. Writes nothing.
  entry: excaledge --check
  language: node
  files: *drawings
  require_serial: true
