/* Places nodes so that distances on the page follow distances in the network: stress
 * minimisation by stochastic gradient descent. The same network always gives the same picture. */

/* The lengths of the only cable of an endpoint, and of any other. */
const [STUB, TRUNK] = [1, 2];

/* Breadth first, with a queue for each distance. */
function distancesFrom(start, neighbours) {
  const distances = neighbours.map(() => Infinity);
  const queues = [[start]];
  for (let distance = 0; distance < queues.length; distance++) {
    for (const node of queues[distance] ?? []) {
      if (distances[node] <= distance) continue;
      distances[node] = distance;
      for (const [next, length] of neighbours[node]) (queues[distance + length] ??= []).push(next);
    }
  }
  return distances;
}

/* For each node, a map from its neighbours to their distances; all by place in `nodes`. */
function neighboursOf(nodes, links) {
  const place = new Map(nodes.map((node, index) => [node, index]));
  const neighbours = nodes.map(() => new Map());
  for (const { from, to } of links) {
    neighbours[place.get(from)].set(place.get(to), TRUNK);
    neighbours[place.get(to)].set(place.get(from), TRUNK);
  }
  neighbours.forEach((around, leaf) => {
    if (around.size !== 1 || nodes[leaf].isSwitch) return;
    const [hub] = around.keys();
    around.set(hub, STUB);
    neighbours[hub].set(leaf, STUB);
  });
  return neighbours;
}

/* [a, b, distance] for every two nodes; those of separate islands go a little beyond the rest. */
function nodePairs(neighbours) {
  const pairs = neighbours.flatMap((_, a) =>
    distancesFrom(a, neighbours).slice(0, a).map((distance, b) => [a, b, distance])
  );
  const apart = 1 + largest(pairs, ([, , distance]) => (distance < Infinity ? distance : 0));
  return pairs.map(([a, b, distance]) => [a, b, Math.min(distance, apart)]);
}

function relax(count, pairs) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const points = Array.from({ length: count }, () => ({ x: random(), y: random() }));
  const rounds = clamp(Math.floor(1e6 / (pairs.length + 1)), 15, 300);
  const firstStep = largest(pairs, (pair) => pair[2], 1) ** 2;
  for (let round = 0; round < rounds; round++) {
    const step = firstStep * (0.02 / firstStep) ** (round / (rounds - 1));
    for (let left = pairs.length; left > 0; left--) {
      const drawn = Math.floor(random() * left);
      const [a, b, distance] = pairs[drawn];
      [pairs[drawn], pairs[left - 1]] = [pairs[left - 1], pairs[drawn]];
      const [dx, dy] = [points[a].x - points[b].x, points[a].y - points[b].y];
      const length = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const pull = (Math.min(step / distance ** 2, 1) * (length - distance)) / (2 * length);
      points[a].x -= pull * dx;
      points[a].y -= pull * dy;
      points[b].x += pull * dx;
      points[b].y += pull * dy;
    }
  }
  return points;
}

/* Spreads a hub's leaves over the angles between its trunks, so that none sits on a cable. */
function fanOut(hub, leaves, trunks) {
  const angles = trunks.map(({ x, y }) => Math.atan2(y - hub.y, x - hub.x)).sort((a, b) => a - b);
  const sectors = angles.map((start, index) => ({
    start,
    size: (angles[index + 1] ?? angles[0] + 2 * Math.PI) - start,
    leaves: [],
  }));
  // Squaring favours the wide sectors, which face away from the rest of the network.
  const room = (sector) => sector.size ** 2 / (sector.leaves.length + 1);
  for (const leaf of leaves) {
    sectors.reduce((a, b) => (room(b) > room(a) ? b : a)).leaves.push(leaf);
  }
  for (const { start, size, leaves: fan } of sectors) {
    const step = Math.min(size / (fan.length + 1), 0.7);
    fan.forEach((leaf, index) => {
      const angle = start + size / 2 + step * (index - (fan.length - 1) / 2);
      const radius = step < 0.5 && index % 2 ? 1.5 : 1.1;
      [leaf.x, leaf.y] = [hub.x + radius * Math.cos(angle), hub.y + radius * Math.sin(angle)];
    });
  }
}

function fanOutLeaves(points, neighbours) {
  neighbours.forEach((around, hub) => {
    const ends = (length) =>
      [...around].filter(([, cable]) => cable === length).map(([node]) => points[node]);
    if (ends(TRUNK).length > 0) fanOut(points[hub], ends(STUB), ends(TRUNK));
  });
  return points;
}

/* Turns the longest axis across the page. */
function layFlat(points) {
  const [cx, cy] = ["x", "y"].map((axis) => sum(points, (point) => point[axis]) / points.length);
  const centred = points.map(({ x, y }) => ({ x: x - cx, y: y - cy }));
  const angle =
    Math.atan2(2 * sum(centred, ({ x, y }) => x * y), sum(centred, ({ x, y }) => x * x - y * y)) /
    2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return centred.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/* A point for each node, filling the box but for its margins. A flat network stays flat. */
function layOut(nodes, links, box) {
  const neighbours = neighboursOf(nodes, links);
  const points = layFlat(fanOutLeaves(relax(nodes.length, nodePairs(neighbours)), neighbours));
  const stretch = (axis, size, margin) => {
    const high = largest(points, (point) => point[axis]);
    const low = -largest(points, (point) => -point[axis]);
    const scale = (size - 2 * margin) / Math.max(high - low, 1.5);
    for (const point of points) point[axis] = size / 2 + scale * (point[axis] - (high + low) / 2);
  };
  stretch("x", box.width, 75);
  stretch("y", box.height, 20);
  return new Map(nodes.map((node, index) => [node, points[index]]));
}
