// Turns the polyhedra that the server drew. They are convex, so a side shows if it faces us.

const RADIANS_PER_PIXEL = 0.01;
const KEYS = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };

function turned([x, y, z], yaw, pitch) {
  [x, z] = [x * Math.cos(yaw) + z * Math.sin(yaw), z * Math.cos(yaw) - x * Math.sin(yaw)];
  [y, z] = [y * Math.cos(pitch) - z * Math.sin(pitch), z * Math.cos(pitch) + y * Math.sin(pitch)];
  return [x, y, z];
}

// The cosine between the outward normal of a counterclockwise polygon and the way to the viewer.
function facing(corners) {
  const normal = [0, 1, 2].map((axis) => {
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    return corners.reduce((sum, b, k) => {
      const a = corners.at(k - 1);
      return sum + a[i] * b[j] - a[j] * b[i];
    }, 0);
  });
  return normal[2] / (Math.hypot(...normal) || 1);
}

for (const figure of document.querySelectorAll("svg.solid")) {
  let points = JSON.parse(figure.dataset.points);
  let last = null;

  const turn = (across, down) => {
    points = points.map((p) => turned(p, across * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL));
    for (const side of figure.querySelectorAll("polygon")) {
      const corners = JSON.parse(side.dataset.corners).map((i) => points[i]);
      const cosine = facing(corners);
      side.setAttribute("points", corners.map(([x, y]) => `${x},${-y}`).join(" "));
      side.setAttribute("fill-opacity", 0.64 - 0.32 * cosine);
      side.classList.toggle("hidden", cosine <= 0);
    }
  };

  figure.addEventListener("pointerdown", (event) => {
    figure.setPointerCapture(event.pointerId);
    last = event;
  });
  figure.addEventListener("pointermove", (event) => {
    if (!last) return;
    turn(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  });
  figure.addEventListener("lostpointercapture", () => (last = null));
  figure.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    turn(...KEYS[event.key]);
  });
  figure.closest("figure").querySelector(".hint").hidden = false;
}
