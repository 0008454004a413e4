//! The graph itself, on egg.

use std::sync::Arc;

use egg::{Analysis, DidMerge, EGraph, Id, Language};
use rustc_hash::FxHashMap;

use super::genome::{Gene, Genome};
use super::term::{Atom, Term};
use crate::base::units::Money;
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::schedule::Pattern;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Node {
    Atom { pattern: u64, copies: u32, facts: ClassFacts },
    Union([Id; 2]),
}

/// What all the terms of a class have in common, and the price of the cheapest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassFacts {
    pub pieces: u64,
    pub bag: Fingerprint,
    /// The ways that its pieces can lie, summed over them.
    pub orientations: u64,
    /// Material adds up, so this is exact.
    pub least: Money,
}

/// Keeps one class to a bag.
#[derive(Clone, Debug, Default)]
struct Bags {
    classes: FxHashMap<Fingerprint, Id>,
}

#[derive(Default)]
pub struct Graph {
    egraph: EGraph<Node, Bags>,
    patterns: FxHashMap<u64, Arc<Pattern>>,
}

impl Language for Node {
    type Discriminant = std::mem::Discriminant<Self>;

    fn discriminant(&self) -> Self::Discriminant {
        std::mem::discriminant(self)
    }

    fn matches(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Union(_), Self::Union(_))) || self == other
    }

    fn children(&self) -> &[Id] {
        match self {
            Self::Atom { .. } => &[],
            Self::Union(children) => children,
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Self::Atom { .. } => &mut [],
            Self::Union(children) => children,
        }
    }
}

fn facts_of(egraph: &EGraph<Node, Bags>, node: &Node) -> ClassFacts {
    match node {
        Node::Atom { facts, .. } => *facts,
        Node::Union(children) => {
            let [a, b] = children.map(|child| egraph[child].data);
            ClassFacts {
                pieces: a.pieces + b.pieces,
                bag: a.bag.wrapping_add(b.bag),
                orientations: a.orientations + b.orientations,
                least: a.least + b.least,
            }
        }
    }
}

impl Analysis<Node> for Bags {
    type Data = ClassFacts;

    fn make(egraph: &mut EGraph<Node, Self>, node: &Node, _: Id) -> ClassFacts {
        facts_of(egraph, node)
    }

    fn merge(&mut self, kept: &mut ClassFacts, other: ClassFacts) -> DidMerge {
        egg::merge_min(&mut kept.least, other.least)
    }

    fn modify(egraph: &mut EGraph<Node, Self>, id: Id) {
        let bag = egraph[id].data.bag;
        let known = *egraph.analysis.classes.entry(bag).or_insert(id);
        egraph.union(known, id);
    }
}

impl Graph {
    pub fn nodes(&self) -> usize {
        self.egraph.total_number_of_nodes()
    }

    pub fn pattern(&self, key: u64) -> Option<&Arc<Pattern>> {
        self.patterns.get(&key)
    }

    fn class(&self, bag: Fingerprint) -> Option<&egg::EClass<Node, ClassFacts>> {
        self.egraph.analysis.classes.get(&bag).map(|&id| &self.egraph[id])
    }

    /// How many nodes the class of `bag` has.
    pub fn choices(&self, bag: Fingerprint) -> usize {
        self.class(bag).map_or(0, egg::EClass::len)
    }

    fn gene_of(&self, node: &Node) -> Gene {
        match *node {
            Node::Atom { pattern, copies, .. } => Gene::Atom { pattern, copies },
            Node::Union(children) => Gene::Union(children.map(|child| self.egraph[child].data.bag)),
        }
    }

    pub(super) fn gene(&self, bag: Fingerprint, index: usize) -> Option<Gene> {
        Some(self.gene_of(self.class(bag)?.nodes.get(index)?))
    }

    pub(super) fn cheapest_gene(&self, bag: Fingerprint) -> Option<Gene> {
        let nodes = self.class(bag)?.nodes.iter();
        nodes.min_by_key(|node| facts_of(&self.egraph, node).least).map(|node| self.gene_of(node))
    }

    /// Adds a term, which must not be empty, and gives the genome that picks it out again.
    /// [`Self::rebuild`] must follow before the graph is read.
    pub fn add(&mut self, term: &Term) -> Genome {
        let mut genes = Vec::with_capacity(term.atoms().len() * 2);
        let root = self.add_atoms(term.atoms(), &mut genes);
        Genome::new(self.egraph[root].data.bag, genes)
    }

    /// Splits between materials first, so that each material has a class that designs can share.
    /// Other splits go by the patterns' keys, so that terms which differ little share most nodes.
    fn add_atoms(&mut self, atoms: &[Atom], genes: &mut Vec<(Fingerprint, Gene)>) -> Id {
        let priority = |&at: &usize| {
            let [before, after] = [&atoms[at - 1].pattern, &atoms[at].pattern];
            (before.material != after.material, bag::mix(after.key, 0))
        };

        let node = match (1..atoms.len()).max_by_key(priority) {
            Some(at) => Node::Union([
                self.add_atoms(&atoms[..at], genes),
                self.add_atoms(&atoms[at..], genes),
            ]),
            None => self.atomic_node(&atoms[0]),
        };

        let gene = self.gene_of(&node);
        let id = self.egraph.add(node);
        genes.push((self.egraph[id].data.bag, gene));
        id
    }

    fn atomic_node(&mut self, atom: &Atom) -> Node {
        let Atom { pattern, copies } = atom;
        self.patterns.entry(pattern.key).or_insert_with(|| pattern.clone());

        let facts = ClassFacts {
            pieces: atom.pieces(),
            bag: atom.fingerprint(),
            orientations: pattern.orientations * u64::from(*copies),
            least: atom.price(),
        };
        Node::Atom { pattern: pattern.key, copies: *copies, facts }
    }

    /// Restores the graph's invariants. It walks every class, so call it once for many additions.
    pub fn rebuild(&mut self) {
        self.egraph.rebuild();
        if cfg!(debug_assertions) {
            self.check_classes();
        }
    }

    /// Holds the facts that merges have kept up to those of each class's own nodes.
    fn check_classes(&self) {
        for class in self.egraph.classes() {
            let ClassFacts { bag, least, .. } = class.data;
            let fresh = || class.nodes.iter().map(|node| facts_of(&self.egraph, node));

            debug_assert!(fresh().all(|node| node.bag == bag), "a class has two bags");
            debug_assert_eq!(
                self.class(bag).map(|it| it.id),
                Some(class.id),
                "a bag has two classes"
            );
            debug_assert_eq!(
                fresh().map(|node| node.least).min(),
                Some(least),
                "a class's price is stale"
            );
        }
    }

    /// Removes the classes that `keep` refuses, and the nodes that point at them.
    /// egg cannot remove anything, so what stays is copied to a fresh graph, children first.
    pub fn contract(&mut self, keep: impl Fn(&ClassFacts, usize) -> bool) {
        let old = std::mem::take(self);
        let mut kept: Vec<_> =
            old.egraph.classes().filter(|class| keep(&class.data, class.len())).collect();
        kept.sort_by_key(|class| class.data);

        for node in kept.into_iter().flat_map(|class| &class.nodes) {
            let copy = match node {
                Node::Atom { pattern, .. } => {
                    self.patterns
                        .extend(old.patterns.get(pattern).map(|known| (*pattern, known.clone())));
                    node.clone()
                }
                Node::Union(children) => {
                    let copied = children
                        .map(|child| self.egraph.analysis.classes.get(&old.egraph[child].data.bag));
                    let [Some(&a), Some(&b)] = copied else { continue };
                    Node::Union([a, b])
                }
            };
            self.egraph.add(copy);
        }

        self.rebuild();
    }
}
