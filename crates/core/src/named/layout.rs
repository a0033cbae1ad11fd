//! Draws a graph in layers from the top down, by Sugiyama's method.
//!
//! Edges that close a cycle are turned round, each node goes below all that lead to it, a long edge gets a bend in
//! each layer that it crosses, and each layer is ordered by the mean place of its neighbours.

use std::collections::HashMap;

/// The room between two layers, between two neighbours, and around the whole.
const LAYER_GAP: f32 = 56.0;
const NODE_GAP: f32 = 24.0;
const MARGIN: f32 = 48.0;
/// How far apart several edges between the same two nodes are drawn.
const SPREAD: f32 = 28.0;
const SWEEPS: usize = 4;
/// Past this many, long edges go straight.
const MAX_BENDS: usize = 20_000;

/// Where the nodes and edges of a [`Graph`](crate::Graph) go, in the units of the nodes' sizes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    /// Of the whole.
    pub width: f32,
    /// Of the whole.
    pub height: f32,
    /// One for each node.
    pub nodes: Vec<Placed>,
    /// One for each edge.
    pub edges: Vec<Route>,
}

/// A node's box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placed {
    /// The left edge.
    pub x: f32,
    /// The top edge.
    pub y: f32,
    /// As it was given.
    pub width: f32,
    /// As it was given.
    pub height: f32,
}

/// An edge's curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The `d` of an SVG path, from the node that it leaves to the one that it leads to.
    pub path: String,
    /// Where its label goes.
    pub label: (f32, f32),
}

type Point = (f32, f32);

impl Placed {
    fn middle(&self) -> f32 {
        self.x + self.width / 2.0
    }
}

/// Each node's layer: the length of the longest way to it that closes no cycle.
fn ranks(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut leaving = vec![Vec::new(); count];
    edges.iter().for_each(|&(from, to)| leaving[from].push(to));
    // In the reverse of the order that a depth-first walk leaves them, only edges that close a cycle go back.
    let (mut seen, mut left, mut walk) = (vec![false; count], Vec::new(), vec![(0, 0)]);
    while let Some((node, next)) = walk.pop().filter(|(node, _)| *node < count) {
        seen[node] = true;
        match leaving[node].get(next) {
            Some(&to) if seen[to] => walk.push((node, next + 1)),
            Some(&to) => walk.extend([(node, next + 1), (to, 0)]),
            None => left.push(node),
        }
    }
    let (mut ranks, mut placed) = (vec![0; count], vec![false; count]);
    for &node in left.iter().rev() {
        placed[node] = true;
        for &to in leaving[node].iter().filter(|&&to| !placed[to]) {
            ranks[to] = ranks[to].max(ranks[node] + 1);
        }
    }
    ranks
}

impl Layout {
    pub(super) fn new(sizes: &[Point], edges: &[(usize, usize)]) -> Self {
        let mut ranks = ranks(sizes.len(), edges);
        let mut boxes: Vec<Placed> =
            sizes.iter().map(|&(width, height)| Placed { x: 0.0, y: 0.0, width, height }).collect();
        // Each edge as the boxes that it goes through, from the top down. A bend is a box with no size.
        let mut chains: Vec<Vec<usize>> = Vec::new();
        for &(from, to) in edges {
            let (upper, lower) = if ranks[from] <= ranks[to] { (from, to) } else { (to, from) };
            let mut chain = vec![upper];
            if boxes.len() < sizes.len() + MAX_BENDS {
                for rank in ranks[upper] + 1..ranks[lower] {
                    chain.push(boxes.len());
                    boxes.push(Placed { x: 0.0, y: 0.0, width: 0.0, height: 0.0 });
                    ranks.push(rank);
                }
            }
            chain.push(lower);
            chains.push(chain);
        }
        let mut layers = vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)];
        ranks.iter().enumerate().for_each(|(node, &rank)| layers[rank].push(node));
        let (width, height) = arrange(&mut boxes, &mut layers, &chains);

        let ends = |chain: &[usize]| (chain[0], chain[chain.len() - 1]);
        let mut parallel: HashMap<(usize, usize), (usize, usize)> = HashMap::new();
        chains.iter().for_each(|chain| parallel.entry(ends(chain)).or_default().0 += 1);
        let route = |(chain, &(from, to)): (&Vec<usize>, &(usize, usize))| {
            let (count, drawn) = parallel.entry(ends(chain)).or_default();
            *drawn += 1;
            if from == to {
                return self_loop(&boxes[from], *drawn);
            }
            let offset = SPREAD * (*drawn as f32 - (*count as f32 + 1.0) / 2.0);
            curve(&boxes, chain, offset, chain[0] != from)
        };
        let edges = chains.iter().zip(edges).map(route).collect();
        boxes.truncate(sizes.len());
        Self { width, height, nodes: boxes, edges }
    }
}

/// Orders and places the boxes of each layer, and gives the size of the whole.
fn arrange(boxes: &mut [Placed], layers: &mut [Vec<usize>], chains: &[Vec<usize>]) -> Point {
    let mut neighbours = [vec![Vec::new(); boxes.len()], vec![Vec::new(); boxes.len()]];
    for pair in chains.iter().flat_map(|chain| chain.windows(2)).filter(|pair| pair[0] != pair[1]) {
        neighbours[0][pair[1]].push(pair[0]);
        neighbours[1][pair[0]].push(pair[1]);
    }
    let breadth = |boxes: &[Placed], layer: &[usize]| {
        layer.iter().map(|&node| boxes[node].width + NODE_GAP).sum::<f32>() - NODE_GAP
    };
    let widest = layers.iter().map(|layer| breadth(boxes, layer)).fold(0.0, f32::max);
    for sweep in 0..=SWEEPS {
        let (upwards, count) = (sweep % 2, layers.len());
        for index in 0..count {
            let layer = &mut layers[if upwards == 1 { count - 1 - index } else { index }];
            let mean = |node: &usize| match &neighbours[upwards][*node][..] {
                [] => boxes[*node].middle(),
                others => {
                    others.iter().map(|&other| boxes[other].middle()).sum::<f32>()
                        / others.len() as f32
                }
            };
            layer.sort_by_cached_key(|node| mean(node) as i64);
            let mut x = MARGIN + (widest - breadth(boxes, layer)) / 2.0;
            for &node in layer.iter() {
                boxes[node].x = x;
                x += boxes[node].width + NODE_GAP;
            }
        }
    }
    let mut y = MARGIN / 2.0;
    for layer in layers {
        let tallest = layer.iter().map(|&node| boxes[node].height).fold(0.0, f32::max);
        for &node in layer.iter() {
            // A bend runs straight down past its layer's nodes.
            let height = if boxes[node].width == 0.0 { tallest } else { boxes[node].height };
            (boxes[node].y, boxes[node].height) = (y + (tallest - height) / 2.0, height);
        }
        y += tallest + LAYER_GAP;
    }
    (widest + 3.0 * MARGIN, y - LAYER_GAP + MARGIN / 2.0)
}

fn curve(boxes: &[Placed], chain: &[usize], offset: f32, is_upwards: bool) -> Route {
    let mut points: Vec<Point> = Vec::new();
    for placed in chain.iter().map(|&node| &boxes[node]) {
        let x = placed.middle() + offset.clamp(-placed.width / 2.0, placed.width / 2.0);
        points.extend([(x, placed.y), (x, placed.y + placed.height)]);
    }
    // It leaves the bottom of the first box, and meets the top of the last.
    points.pop();
    points.remove(0);
    if is_upwards {
        points.reverse();
    }
    let mut path = format!("M{:.0} {:.0}", points[0].0, points[0].1);
    for pair in points.windows(2) {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        let y = y0.midpoint(y1);
        path += &format!("C{x0:.0} {y:.0} {x1:.0} {y:.0} {x1:.0} {y1:.0}");
    }
    Route {
        path,
        label: (points[0].0.midpoint(points[1].0) + 6.0, points[0].1.midpoint(points[1].1)),
    }
}

/// The `number`th edge from a node to itself, counting from 1.
fn self_loop(placed: &Placed, number: usize) -> Route {
    let (x, y, reach) =
        (placed.x + placed.width, placed.y + placed.height / 2.0, SPREAD * (0.5 + number as f32));
    let (far, top, bottom) = (x + reach, y - reach / 2.0, y + reach / 2.0);
    let path = format!(
        "M{x:.0} {:.0}C{far:.0} {top:.0} {far:.0} {bottom:.0} {x:.0} {:.0}",
        y - 5.0,
        y + 5.0
    );
    Route { path, label: (x + 0.8 * reach, y) }
}
