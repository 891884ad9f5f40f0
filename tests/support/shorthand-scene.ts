// A model-written drawing with every kind of shorthand in it.
export const SHORTHAND_SCENE = [
  { type: "text", x: 200, y: -90, text: "Checkout", textAlign: "center", fontFamily: "Nunito", fontSize: "28" },
  {
    type: "rectangle",
    id: "cart",
    x: 0,
    y: 0,
    width: 140,
    height: 70,
    label: "Shopping cart",
    backgroundColor: "lightblue",
  },
  { type: "diamond", id: "paid", x: 320, y: -10, width: 160, height: 90, text: "Paid?" },
  { type: "ellipse", id: "ship", x: 330, y: 200, label: { text: "Ship", fontSize: 16 } },
  { type: "arrow", id: "charges", start: "cart", end: { id: "paid" }, label: "charges" },
  { type: "arrow", id: "yes", start: "paid", end: "ship" },
  { type: "arrow", id: "return", start: "ship", end: "cart", elbowed: true },
  { type: "arrow", id: "told", x: 620, y: 35, start: { type: "text", text: "Bank" }, end: { type: "rectangle" } },
  { type: "line", x: 0, y: 330, width: 300, height: 0, label: "fold here" },
  { type: "frame", id: "shop", name: "Shop", children: ["cart", "paid", "charges"] },
];
