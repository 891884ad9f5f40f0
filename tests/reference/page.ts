// Runs in the browser: opens a file as the Excalidraw editor does, then exports it.
import { exportToBlob, exportToSvg, loadFromBlob } from "@excalidraw/excalidraw";

// Helvetica is a system font in the editor. Pin it, so that references agree across machines.
const helvetica = new FontFace("Helvetica", "url(fonts/Liberation/LiberationSans-Regular.woff2)");
document.fonts.add(await helvetica.load());
// The editor's style sheet loads this one.
document.fonts.add(await new FontFace("Assistant", "url(fonts/Assistant/Assistant-Regular.woff2)").load());

const open = (bytes, type) => loadFromBlob(new Blob([bytes], { type }), null, null);

window.loadScene = async (base64, type) => {
  const { elements, files } = await open(Uint8Array.fromBase64(base64), type);
  return { elements, files };
};

window.exportScene = async (base64, type, { format = "png", dark = false, scale = 1, frame, transparent = false }) => {
  const bytes = Uint8Array.fromBase64(base64);
  const started = performance.now();
  const scene = await open(bytes, type);
  const request = {
    elements: scene.elements.filter((element) => !element.isDeleted),
    files: scene.files,
    exportingFrame: scene.elements.find((element) => element.id === frame),
    appState: {
      ...scene.appState,
      exportBackground: !transparent,
      exportEmbedScene: false,
      exportScale: 1,
      exportWithDarkMode: dark,
    },
  };
  const getDimensions = (width, height) => ({ width: width * scale, height: height * scale, scale });
  const blob =
    format === "svg"
      ? new Blob([new XMLSerializer().serializeToString(await exportToSvg(request))])
      : await exportToBlob({ ...request, mimeType: "image/png", getDimensions });
  const ms = performance.now() - started;
  return { base64: new Uint8Array(await blob.arrayBuffer()).toBase64(), ms };
};
