//! How the representations of a STEP file hold one another, and which products they are of.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::File;
use super::record::{Id, Record};
use crate::import::model::read::fault::Fault;

/// One representation within another.
#[derive(Clone)]
pub struct Child {
    pub representation: Id,
    /// The transformation, and whether it is given from the parent to the child.
    pub placing: Option<(Id, bool)>,
    /// The record of this use of a product, if it is one.
    pub usage: Option<Id>,
}

#[derive(Default)]
pub struct Assembly {
    /// The definition of the product that each representation gives the shape of.
    products: IndexMap<Id, Id>,
    children: FxHashMap<Id, Vec<Child>>,
    /// The representations that others hold.
    held: FxHashSet<Id>,
    /// The use of a product that a representation stands for, where a style is for that alone.
    pub usages: FxHashMap<Id, Id>,
}

const KINDS: [&str; 5] = [
    "SHAPE_DEFINITION_REPRESENTATION",
    "REPRESENTATION_MAP",
    "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION",
    "SHAPE_REPRESENTATION_RELATIONSHIP",
    "NEXT_ASSEMBLY_USAGE_OCCURRENCE",
];

impl Assembly {
    pub fn read(file: &File) -> Result<Self, Fault> {
        let records = file.all(|kind| KINDS.contains(&kind)).collect::<Result<Vec<_>, _>>()?;
        let [shapes, maps, placings, joins, usages] =
            KINDS.map(|kind| records.iter().filter(move |it| it.kind() == kind));

        let mut assembly = Self::default();
        for shape in shapes {
            assembly.define(file, shape)?;
        }
        for map in maps {
            assembly.held.insert(map.fields().reference(1)?);
        }

        let mut placed = FxHashSet::default();
        for placing in placings {
            placed.extend(assembly.place(file, placing)?);
        }
        for join in joins {
            assembly.join(join)?;
        }

        // A product that is used and never placed lies where it was drawn.
        let shapes: FxHashMap<_, _> =
            assembly.products.iter().map(|(&shape, &product)| (product, shape)).collect();
        let held = assembly.held.clone();
        for usage in usages.filter(|usage| !placed.contains(&usage.id)) {
            let [parent, child] =
                [3, 4].map(|at| shapes.get(&usage.fields().get(at).reference()?).copied());
            if let (Some(parent), Some(representation)) =
                (parent, child.filter(|child| !held.contains(child)))
            {
                assembly
                    .add(parent, Child { representation, placing: None, usage: Some(usage.id) });
            }
        }
        Ok(assembly)
    }

    fn add(&mut self, parent: Id, child: Child) {
        self.held.insert(child.representation);
        self.children.entry(parent).or_default().push(child);
    }

    fn define(&mut self, file: &File, shape: &Record) -> Result<(), Fault> {
        let representation = shape.fields().reference(1)?;
        match subject(file, shape.fields().reference(0)?)? {
            Some(usage) if file.kind(usage) == "NEXT_ASSEMBLY_USAGE_OCCURRENCE" => {
                self.usages.insert(representation, usage)
            }
            Some(product) if file.kind(product).starts_with("PRODUCT_DEFINITION") => {
                self.products.insert(representation, product)
            }
            _ => None,
        };
        Ok(())
    }

    /// Gives the use of a product that has been placed.
    fn place(&mut self, file: &File, placing: &Record) -> Result<Option<Id>, Fault> {
        let usage = subject(file, placing.fields().reference(1)?)?;
        let relation = file.get(placing.fields().reference(0)?)?;
        let related = relation.inherited("REPRESENTATION_RELATIONSHIP");
        let (first, second) = (related.reference(2)?, related.reference(3)?);

        // The child should come first, and in some programs does not.
        let parent = usage
            .map(|usage| file.get(usage))
            .transpose()?
            .and_then(|it| it.fields().get(3).reference());
        let is_swapped = parent.is_some() && self.products.get(&first).copied() == parent;
        let (representation, parent) = if is_swapped { (second, first) } else { (first, second) };

        let moved = relation.part("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION");
        let placing =
            moved.and_then(|fields| fields.last(1).get(0).reference()).map(|id| (id, is_swapped));
        self.add(parent, Child { representation, placing, usage });
        Ok(usage)
    }

    /// A product's own representation often has only axes, and is joined to one with its solids.
    fn join(&mut self, join: &Record) -> Result<(), Fault> {
        let (first, second) = (join.fields().reference(2)?, join.fields().reference(3)?);
        let (parent, representation) = match [first, second].map(|id| self.products.get(&id)) {
            [None, Some(_)] => (second, first),
            [Some(one), Some(other)] if one != other => return Ok(()),
            _ => (first, second),
        };
        self.add(parent, Child { representation, placing: None, usage: None });
        Ok(())
    }

    pub fn roots(&self) -> impl Iterator<Item = Id> {
        self.products.keys().copied().filter(|id| !self.held.contains(id))
    }

    pub fn is_held(&self, representation: Id) -> bool {
        self.held.contains(&representation)
    }

    pub fn children(&self, representation: Id) -> &[Child] {
        self.children.get(&representation).map_or(&[], Vec::as_slice)
    }

    /// The name of the product whose shape this is, or nothing.
    pub fn name(&self, file: &File, representation: Id) -> Result<String, Fault> {
        let Some(&definition) = self.products.get(&representation) else {
            return Ok(String::new());
        };
        let formation = file.get(file.get(definition)?.fields().reference(2)?)?;
        let product = file.get(formation.fields().reference(2)?)?;

        let name = [1, 0]
            .into_iter()
            .map(|at| product.fields().text(at))
            .find(|name| !name.trim().is_empty());
        let is_the_programs =
            |name: &str| name == "Product" || name.starts_with("Open CASCADE STEP");
        Ok(name.filter(|name| !is_the_programs(name)).unwrap_or_default())
    }
}

/// What a `PRODUCT_DEFINITION_SHAPE` is the shape of.
fn subject(file: &File, id: Id) -> Result<Option<Id>, Fault> {
    if file.kind(id) != "PRODUCT_DEFINITION_SHAPE" {
        return Ok(None);
    }
    Ok(file.get(id)?.fields().get(2).reference())
}
