//! A term picked out of the graph: a root, and one node for each class that it passes through.

use rand::{Rng, RngExt};

use super::graph::Graph;
use super::term::{Atom, Term};
use crate::optimize::bag::Fingerprint;

/// A node, named by bags and not by egg's ids, which do not outlive a contraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gene {
    Atom { pattern: u64, copies: u32 },
    Union([Fingerprint; 2]),
}

/// A class with no gene takes its cheapest node, so only the classes in use are stored.
#[derive(Clone, Debug)]
pub struct Genome {
    /// The gene that all the roots share: which design's bag.
    root: Fingerprint,
    /// For each class, in the order of their bags.
    genes: Vec<(Fingerprint, Gene)>,
}

impl Genome {
    pub(super) fn new(root: Fingerprint, mut genes: Vec<(Fingerprint, Gene)>) -> Self {
        genes.sort_by_key(|&(class, _)| class);
        genes.dedup_by_key(|&mut (class, _)| class);
        Self { root, genes }
    }

    pub fn root(&self) -> Fingerprint {
        self.root
    }

    pub fn classes(&self) -> impl Iterator<Item = Fingerprint> {
        self.genes.iter().map(|&(class, _)| class)
    }

    fn gene(&self, class: Fingerprint) -> Option<Gene> {
        let at = self.genes.binary_search_by_key(&class, |&(own, _)| own).ok()?;
        let (_, gene) = self.genes[at];
        Some(gene)
    }

    /// Walks down from `root`, taking at each class what `pick` gives, or else the cheapest node.
    fn grow(
        graph: &Graph,
        root: Fingerprint,
        mut pick: impl FnMut(Fingerprint) -> Option<Gene>,
    ) -> Option<Self> {
        let mut genes = Vec::new();
        let mut open = vec![root];
        while let Some(class) = open.pop() {
            let gene = pick(class).or_else(|| graph.cheapest_gene(class))?;
            if let Gene::Union(children) = gene {
                open.extend(children);
            }
            genes.push((class, gene));
        }
        Some(Self::new(root, genes))
    }

    /// The term of least material in the class of `bag`, if there is such a class.
    pub fn cheapest(graph: &Graph, bag: Fingerprint) -> Option<Self> {
        Self::grow(graph, bag, |_| None)
    }

    /// Under its own root, with each gene from one parent or the other.
    pub fn crossed(&self, other: &Self, graph: &Graph, random: &mut impl Rng) -> Option<Self> {
        Self::grow(graph, self.root, |class| match (self.gene(class), other.gene(class)) {
            (Some(mine), Some(theirs)) => Some(if random.random() { mine } else { theirs }),
            (mine, theirs) => mine.or(theirs),
        })
    }

    /// With another node in one of the classes that have a choice.
    pub fn mutated(&self, graph: &Graph, random: &mut impl Rng) -> Option<Self> {
        let open: Vec<_> = self.classes().filter(|&class| graph.choices(class) > 1).collect();
        let changed = *open.get(random.random_range(0..open.len().max(1)))?;
        let gene = graph.gene(changed, random.random_range(0..graph.choices(changed)));
        Self::grow(graph, self.root, |class| if class == changed { gene } else { self.gene(class) })
    }

    /// `None` if a contraction has removed one of its patterns.
    pub fn term(&self, graph: &Graph) -> Option<Term> {
        let mut atoms = Vec::new();
        let mut open = vec![self.root];
        while let Some(class) = open.pop() {
            match self.gene(class).or_else(|| graph.cheapest_gene(class))? {
                Gene::Atom { pattern, copies } => {
                    atoms.push(Atom { pattern: graph.pattern(pattern)?.clone(), copies })
                }
                Gene::Union(children) => open.extend(children),
            }
        }

        let term: Term = atoms.into_iter().collect();
        debug_assert_eq!(term.fingerprint(), self.root, "a term must have the bag of its class");
        Some(term)
    }
}
