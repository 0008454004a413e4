// The 3D view. It fills its own pixels, so that it needs no graphics card and joints hide each other exactly.

/**
 * @typedef {{name: string, material: number, decisions: number[], faces: number[][][], curves: number[], holes: number[][][]}} Blank
 * @typedef {{corners: number[][], normal: number[], plane: number, isHole: boolean}} Face
 * @typedef {{blank: Blank, centre: number[], faces: Face[]}} Piece
 */

/** @type {{blanks: Blank[], models: number[][]}} */
const data = JSON.parse(document.getElementById("model-data")?.textContent ?? "");
const main = /** @type {HTMLElement} */ (document.querySelector("main"));

const WOODS = [[232, 205, 160], [208, 182, 146], [242, 224, 188], [196, 178, 156]];
const CHANGED = [244, 166, 92];
const CHOSEN = [112, 168, 235];
const EDGE = 0xff28384c;
const AXES = [0, 1, 2];

const camera = { turn: 0.6, tilt: 0.45 };
/** Draws the view on the page, if there is one. */
let redraw = () => {};

/**
 * @param {number[]} a
 * @param {number[]} b
 */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The middle of the box around some points. @param {number[][]} points */
function middle(points) {
  return AXES.map((axis) => {
    const low = points.reduce((low, at) => Math.min(low, at[axis]), Infinity);
    return (low + points.reduce((high, at) => Math.max(high, at[axis]), -Infinity)) / 2;
  });
}

/** By Newell's method. @param {number[][]} corners */
function normalOf(corners) {
  const sum = AXES.map((axis) => {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    return corners.reduce((sum, at, index) => {
      const next = corners[(index + 1) % corners.length];
      return sum + (at[u] - next[u]) * (at[v] + next[v]);
    }, 0);
  });
  return sum.map((along) => along / (Math.hypot(...sum) || 1));
}

/**
 * A carved side comes in several faces. Those in one plane or one curve get one number, so that no line shows between them.
 * @param {Blank} blank
 * @returns {Piece}
 */
function pieceOf(blank) {
  /** @type {Face[]} */
  const faces = [];
  for (const [index, corners] of blank.faces.entries()) {
    const normal = normalOf(corners);
    const isCurve = blank.curves.includes(index);
    const level = faces.find((face, other) =>
      isCurve && blank.curves.includes(other)
        ? dot(face.normal, normal) > 0.9
        : dot(face.normal, normal) > 0.9999 && Math.abs(dot(normal, face.corners[0]) - dot(normal, corners[0])) < 20,
    );
    faces.push({ corners, normal, plane: level?.plane ?? faces.length, isHole: false });
  }
  // A hole is a dark patch, just proud of its side.
  for (const mouth of blank.holes) {
    const normal = normalOf(mouth);
    const corners = mouth.map((at) => AXES.map((axis) => at[axis] + 15 * normal[axis]));
    faces.push({ corners, normal, plane: faces.length, isHole: true });
  }
  return { blank, faces, centre: middle(blank.faces.flat()) };
}

/** Pixels, each with its depth and with which piece and plane it shows. */
class Picture {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.image = new ImageData(width, height);
    this.colours = new Uint32Array(this.image.data.buffer);
    this.depths = new Float32Array(width * height);
    this.owners = new Int32Array(width * height);
  }

  clear() {
    this.colours.fill(0);
    this.depths.fill(-Infinity);
    this.owners.fill(-1);
  }

  /**
   * Fills a convex face that looks at the viewer, where it is the nearest yet.
   * @param {number[][]} corners right, down and towards the viewer
   * @param {number[]} normal along the same three
   * @param {number} colour
   * @param {number} owner
   */
  fill(corners, normal, colour, owner) {
    const { colours, depths, owners, image } = this;
    const levels = corners.map((at) => at[1]);
    const [offset, slope] = [dot(normal, corners[0]), -normal[0] / normal[2]];
    const last = Math.min(image.height, Math.max(...levels));
    for (let y = Math.max(0, Math.ceil(Math.min(...levels))); y < last; y++) {
      let [left, right] = [Infinity, -Infinity];
      for (let index = 0; index < corners.length; index++) {
        const [from, to] = [corners[index], corners[(index + 1) % corners.length]];
        if (from[1] <= y === to[1] <= y) continue;
        const x = from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]);
        [left, right] = [Math.min(left, x), Math.max(right, x)];
      }
      const base = (offset - normal[1] * y) / normal[2];
      for (let x = Math.max(0, Math.ceil(left)); x < Math.min(right, image.width); x++) {
        const at = y * image.width + x;
        if (base + slope * x <= depths[at]) continue;
        depths[at] = base + slope * x;
        colours[at] = colour;
        owners[at] = owner;
      }
    }
  }

  /** Draws a line wherever one plane gives way to another. */
  outline() {
    const { colours, owners, image } = this;
    for (let at = 0; at < owners.length - image.width; at++) {
      if (owners[at] !== owners[at + 1]) colours[at] = colours[at + 1] = EDGE;
      if (owners[at] !== owners[at + image.width]) colours[at] = EDGE;
    }
  }
}

/** Room in an owner's number for the planes of a piece. */
const PLANES = 4096;

/**
 * @param {Picture} picture
 * @param {Piece[]} pieces
 * @param {number} spread how far apart the pieces are, as a share of their distance from the middle
 * @param {(blank: Blank) => number[]} colourOf
 */
function render(picture, pieces, spread, colourOf) {
  const { width, height } = picture.image;
  const [sin, cos, rise, level] = [Math.sin(camera.turn), Math.cos(camera.turn), Math.sin(camera.tilt), Math.cos(camera.tilt)];
  const basis = [[cos, sin, 0], [sin * rise, -cos * rise, -level], [sin * level, -cos * level, rise]];
  /** @param {number[]} at */
  const seen = (at) => basis.map((axis) => dot(axis, at));
  const views = pieces.map(({ centre, faces }) =>
    faces.map(({ corners }) => corners.map((at) => seen(AXES.map((axis) => at[axis] + centre[axis] * spread)))),
  );
  const points = views.flat(2);
  const centre = middle(points);
  const reach = points.reduce(
    (most, at) => Math.max(most, Math.abs(at[0] - centre[0]) / width, Math.abs(at[1] - centre[1]) / height),
    1e-9,
  );
  const origin = [width / 2, height / 2, 0];
  picture.clear();
  for (const [index, { blank, faces }] of pieces.entries()) {
    for (const [number, face] of faces.entries()) {
      const normal = seen(face.normal);
      if (normal[2] < 1e-3) continue;
      const light = face.isHole ? 0.45 : 0.74 + 0.26 * dot(normal, [-0.35, -0.7, 0.62]);
      const [red, green, blue] = colourOf(blank).map((part) => Math.min(255, Math.round(part * light * 1.08)));
      const corners = views[index][number].map((at) => AXES.map((axis) => origin[axis] + ((at[axis] - centre[axis]) * 0.47) / reach));
      picture.fill(corners, normal, (255 << 24) | (blue << 16) | (green << 8) | red, index * PLANES + (face.plane % PLANES));
    }
  }
  picture.outline();
}

/** Brings one plan's view to life. @param {HTMLElement} section */
function start(section) {
  const canvas = /** @type {HTMLCanvasElement} */ (section.querySelector("canvas"));
  const explode = /** @type {HTMLInputElement} */ (section.querySelector("input"));
  const note = /** @type {HTMLElement} */ (section.querySelector("p"));
  const pieces = data.models[Number(section.dataset.model)].map((index) => pieceOf(data.blanks[index]));
  const materials = [...new Set(pieces.map(({ blank }) => blank.material))];
  const joints = [...main.querySelectorAll("[data-decision]")].filter((row) => row instanceof HTMLElement);
  /** @param {HTMLElement} row */
  const decisionOf = (row) => Number(row.dataset.decision);
  const changed = new Set(joints.filter((row) => row.matches(".changed")).map(decisionOf));
  /** @type {(blank: Blank) => boolean} */
  let isChosen = () => false;
  let picture = new Picture(1, 1);
  let isDue = false;

  /** @param {Blank} blank */
  function colourOf(blank) {
    if (isChosen(blank)) return CHOSEN;
    return blank.decisions.some((decision) => changed.has(decision)) ? CHANGED : WOODS[materials.indexOf(blank.material) % WOODS.length];
  }

  function draw() {
    isDue = false;
    // Twice the pixels that the page gives it smooth the edges.
    const [width, height] = [canvas.clientWidth * 2, canvas.clientHeight * 2];
    if (width === 0 || height === 0) return;
    if (picture.image.width !== width) {
      picture = new Picture(width, height);
      Object.assign(canvas, { width, height });
    }
    render(picture, pieces, Number(explode.value) / 100, colourOf);
    canvas.getContext("2d")?.putImageData(picture.image, 0, 0);
  }

  redraw = () => {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  };

  /**
   * @param {(blank: Blank) => boolean} blanks
   * @param {(row: HTMLElement) => boolean} rows
   */
  function choose(blanks, rows) {
    isChosen = blanks;
    for (const row of joints) row.classList.toggle("chosen", rows(row));
    const names = new Set(pieces.filter(({ blank }) => blanks(blank)).map(({ blank }) => blank.name));
    note.dataset.hint ??= note.textContent ?? "";
    note.textContent = [...names].slice(0, 12).join(", ") + (names.size > 12 ? ", …" : "") || note.dataset.hint;
    redraw();
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  function swing(right, down) {
    camera.turn -= right / 120;
    camera.tilt = Math.max(-1.57, Math.min(1.57, camera.tilt + down / 120));
    redraw();
  }

  /** Where the pointer last was, and how far it has been dragged. */
  let drag = { x: 0, y: 0, distance: 0 };
  canvas.onpointerdown = ({ clientX: x, clientY: y, pointerId }) => {
    drag = { x, y, distance: 0 };
    canvas.setPointerCapture(pointerId);
  };
  canvas.onpointermove = ({ clientX: x, clientY: y, pointerId }) => {
    if (!canvas.hasPointerCapture(pointerId)) return;
    swing(x - drag.x, y - drag.y);
    drag = { x, y, distance: drag.distance + Math.hypot(x - drag.x, y - drag.y) };
  };
  canvas.onclick = ({ offsetX, offsetY }) => {
    if (drag.distance > 5) return;
    const owner = picture.owners[Math.floor(offsetY * 2) * picture.image.width + Math.floor(offsetX * 2)];
    const tapped = pieces[Math.floor(owner / PLANES)]?.blank;
    choose((blank) => blank === tapped, (row) => Boolean(tapped?.decisions.includes(decisionOf(row))));
  };
  canvas.onkeydown = (event) => {
    const way = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
    if (!way) return;
    event.preventDefault();
    swing(way[0], way[1]);
  };
  explode.oninput = redraw;
  for (const joint of joints) {
    joint.onclick = () => {
      const decision = joint.matches(".chosen") ? -1 : decisionOf(joint);
      choose((blank) => blank.decisions.includes(decision), (row) => decisionOf(row) === decision);
    };
  }
  choose(() => false, () => false);
}

document.addEventListener("plan", () => {
  const section = main.querySelector(".model");
  redraw = () => {};
  if (section instanceof HTMLElement) start(section);
});
addEventListener("resize", () => redraw());
