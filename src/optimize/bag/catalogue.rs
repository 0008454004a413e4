//! Every distinct item that the designs have needed so far.

use rustc_hash::FxHashMap;

use super::identity::{Identity, allowed_turns, distinct_turns, good_side_up, keeps_face_up};
use super::run::{self, LEAST_END_LEAN, Member};
use crate::base::geometry::{Feature, Shape, Size, Turn};
use crate::base::units::Length;
use crate::design::{Blank, Material, MaterialId};
use crate::optimize::packing::{Item, ItemId};

/// A blank's material, grain, show face and shape, to the last bit.
type Likeness = (MaterialId, [bool; 2], Size, Vec<u64>, Vec<Feature>);

#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    items: Vec<Item>,
    /// The same items, with each that needs ripping widened to a block of the board's section.
    full_width: Vec<Item>,
    kinds: Vec<Kind>,
    blanks: FxHashMap<Identity, ItemId>,
    /// Finding an identity is slow, and most blanks have been seen lying just the same way.
    seen: FxHashMap<Likeness, ItemId>,
    runs: FxHashMap<Vec<(usize, ItemId)>, ItemId>,
}

/// What the packers need not know of an item.
#[derive(Clone, Debug)]
pub struct Kind {
    pub material: MaterialId,
    /// Whether it is lumber that crosscuts alone can make.
    pub fills_section: bool,
    /// How many pieces of the design are drawn at its size, and so should match.
    pub equals: u32,
    /// The blanks of a grain run, which is packed as one item. Empty for a lone blank.
    pub members: Vec<Member>,
}

impl Catalogue {
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn full_width_items(&self) -> &[Item] {
        &self.full_width
    }

    pub fn item(&self, item: ItemId) -> &Item {
        &self.items[item as usize]
    }

    pub fn kind(&self, item: ItemId) -> &Kind {
        &self.kinds[item as usize]
    }

    /// Notes that an item has at least so many `equals`.
    pub fn note_equals(&mut self, item: ItemId, equals: u32) {
        let known = &mut self.kinds[item as usize].equals;
        *known = equals.max(*known);
    }

    pub fn blank(&mut self, blank: &Blank, material: &Material) -> ItemId {
        let blank = &*good_side_up(blank);
        let Shape { size, slants, features } = &blank.shape;
        let numbers =
            slants.iter().flat_map(|slant| slant.normal.into_iter().chain([slant.offset]));
        let bits = numbers.map(f64::to_bits).collect();
        let lie = [blank.follows_grain, keeps_face_up(blank)];
        let likeness = (blank.material, lie, *size, bits, features.clone());
        self.seen.get(&likeness).copied().unwrap_or_else(|| {
            let item = self.identify(blank, material);
            self.seen.insert(likeness, item);
            item
        })
    }

    fn identify(&mut self, blank: &Blank, material: &Material) -> ItemId {
        let identity = Identity::of(blank, material);
        if let Some(&known) = self.blanks.get(&identity) {
            return known;
        }

        let shape = blank.shape.clone();
        let turns = distinct_turns(&shape, allowed_turns(material, blank));
        let fills_section = material.width == Some(shape.size[1])
            && shape.slants.iter().all(|slant| slant.normal[0].abs() > LEAST_END_LEAN);

        let kind = Kind {
            material: blank.material,
            fills_section,
            equals: blank.count,
            members: Vec::new(),
        };

        let item = self.push(Item { shape, turns }, kind, material);
        self.blanks.insert(identity, item);
        item
    }

    /// The item for run number `run`: `blanks` in a row, nested, a `kerf` apart.
    pub fn run(
        &mut self,
        run: usize,
        blanks: &[Blank],
        material: &Material,
        kerf: Length,
    ) -> ItemId {
        let blanks: Vec<_> = blanks.iter().map(good_side_up).collect();
        let key: Vec<_> = blanks.iter().map(|blank| (run, self.blank(blank, material))).collect();
        // Equal items may lie differently in the run, so the shapes must match too.
        let lies_alike = |known: &ItemId| {
            self.kind(*known)
                .members
                .iter()
                .map(|one| &one.shape)
                .eq(blanks.iter().map(|b| &b.shape))
        };
        if let Some(known) = self.runs.get(&key).copied().filter(lies_alike) {
            return known;
        }

        let shapes = key.iter().zip(&blanks).map(|(&(_, item), blank)| (item, blank.shape.clone()));
        let members = run::lay(shapes, kerf);
        let shape = run::outline(&members, material.thickness);
        let kind = Kind {
            material: blanks.first().map_or(0, |blank| blank.material),
            fills_section: members.iter().all(|member| self.kind(member.item).fills_section),
            equals: 1,
            members,
        };
        let item = self.push(Item { shape, turns: vec![Turn::NONE] }, kind, material);
        self.runs.insert(key, item);
        item
    }

    /// A new item that is just like `item`, and yet is counted apart from it.
    pub fn twin(&mut self, item: ItemId) -> ItemId {
        let index = item as usize;
        self.items.push(self.items[index].clone());
        self.full_width.push(self.full_width[index].clone());
        self.kinds.push(self.kinds[index].clone());
        self.items.len() as ItemId - 1
    }

    fn push(&mut self, item: Item, kind: Kind, material: &Material) -> ItemId {
        self.full_width.push(match material.width {
            Some(width) if !kind.fills_section => Item {
                shape: Shape::block([item.shape.size[0], width, material.thickness]),
                turns: vec![Turn::NONE],
            },
            _ => item.clone(),
        });
        self.items.push(item);
        self.kinds.push(kind);
        self.items.len() as ItemId - 1
    }
}
