// Lets any module have the page drawn anew. The drawing imports nearly all of them, so they cannot
// import it in turn: `main.js` hands it in.

let draw = () => {};

/** @type {(drawing: () => void) => void} */
export function drawWith(drawing) {
  draw = drawing;
}

export function redraw() {
  draw();
}
