//! Solves the sparse equations of a frame, a node at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use nalgebra::{Matrix6, Vector6};

/// Three movements and three turns, or three forces and three moments.
pub type Motion = Vector6<f64>;
pub type Stiffness = Matrix6<f64>;

/// Each node is held by this share of its own stiffness, so that a part that is free to spin
/// under no load does not make the equations singular.
const TETHER: f64 = 1e-13;

#[derive(Clone, Default)]
struct Node {
    own: Stiffness,
    force: Motion,
    /// The other nodes that it is joined to.
    links: Vec<usize>,
    /// The force on this node for a movement of a linked node with a higher number.
    blocks: Vec<(usize, Stiffness)>,
}

pub struct System {
    nodes: Vec<Node>,
}

impl System {
    pub fn new(nodes: usize) -> Self {
        Self { nodes: vec![Node::default(); nodes] }
    }

    pub fn push(&mut self, node: usize, force: Motion) {
        self.nodes[node].force += force;
    }

    pub fn hold(&mut self, node: usize, stiffness: Stiffness) {
        self.nodes[node].own += stiffness;
    }

    /// Adds the force on `a` for a movement of `b`, and its mirror.
    pub fn couple(&mut self, a: usize, b: usize, block: Stiffness) {
        let (low, high, block) = if a < b { (a, b, block) } else { (b, a, block.transpose()) };
        if let Some(known) = self.nodes[low].blocks.iter_mut().find(|one| one.0 == high) {
            known.1 += block;
        } else {
            self.nodes[low].blocks.push((high, block));
            self.nodes[low].links.push(high);
            self.nodes[high].links.push(low);
        }
    }

    /// Takes `node` out, returning the force on it for a movement of each node linked to it.
    fn unlink(&mut self, node: usize) -> Vec<(usize, Stiffness)> {
        let mut row = std::mem::take(&mut self.nodes[node].blocks);
        for other in std::mem::take(&mut self.nodes[node].links) {
            let Node { links, blocks, .. } = &mut self.nodes[other];
            links.retain(|&link| link != node);
            if let Some(place) = blocks.iter().position(|one| one.0 == node) {
                row.push((other, blocks.swap_remove(place).1.transpose()));
            }
        }
        row
    }

    /// How each node moves, unless the loads meet no resistance.
    pub fn solve(mut self) -> Option<Vec<Motion>> {
        let tethers: Vec<_> = self.nodes.iter().map(|node| node.own.diagonal() * TETHER).collect();
        let forces: Vec<_> = self.nodes.iter().map(|node| node.force).collect();
        for (node, tether) in self.nodes.iter_mut().zip(&tethers) {
            node.own += Stiffness::from_diagonal(tether);
        }

        // The least linked node goes first, which keeps the equations sparse.
        let rank = |nodes: &[Node], node: usize| Reverse((nodes[node].links.len(), node));
        let mut queue: BinaryHeap<_> = (0..forces.len()).map(|n| rank(&self.nodes, n)).collect();
        let (mut is_done, mut steps) = (vec![false; forces.len()], Vec::new());

        while let Some(next @ Reverse((_, node))) = queue.pop() {
            if is_done[node] || next != rank(&self.nodes, node) {
                continue;
            }

            is_done[node] = true;
            let row = self.unlink(node);
            let pivot = self.nodes[node].own.cholesky()?;
            let alone = pivot.solve(&self.nodes[node].force);
            let follows: Vec<_> = row.iter().map(|(to, block)| (*to, pivot.solve(block))).collect();

            for (place, (one, block)) in row.iter().enumerate() {
                let back = -block.transpose();
                self.push(*one, back * alone);
                self.hold(*one, back * follows[place].1);
                for (other, follow) in &follows[place + 1..] {
                    self.couple(*one, *other, back * follow);
                }
            }

            queue.extend(row.iter().map(|one| rank(&self.nodes, one.0)));
            steps.push((node, alone, follows));
        }

        let mut motions = vec![Motion::zeros(); forces.len()];
        for (node, alone, follows) in steps.into_iter().rev() {
            motions[node] = follows.iter().fold(alone, |sum, (to, by)| sum - by * motions[*to]);
        }

        let work: f64 = motions.iter().zip(&forces).map(|(motion, force)| motion.dot(force)).sum();
        let in_tethers: f64 = motions
            .iter()
            .zip(&tethers)
            .map(|(one, tether)| one.component_mul(one).dot(tether))
            .sum();
        (in_tethers <= 0.1 * work).then_some(motions)
    }
}
