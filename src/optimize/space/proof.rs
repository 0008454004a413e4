//! What holds for every plan, whether or not a packer would find it.
//!
//! The packers bound the layouts that they look at. Each is asked here only about a job that has
//! been eased until those layouts are as cheap as any plan.

use itertools::{Itertools, iproduct};

use super::offers::Easing;
use super::stock::StockCatalogue;
use crate::base::geometry::{Plane, Shape, Side, Solid, Turn};
use crate::base::units::{Length, Money};
use crate::design::{Defect, MaterialId};
use crate::optimize::bag::{Catalogue, Kind, Member};
use crate::optimize::packing::lumber::LumberPacker;
use crate::optimize::packing::sheet::{self, SheetPacker};
use crate::optimize::packing::{
    Bag, Budget, Freedom, Item, ItemId, Offer, Packer, PackerKind, Supply,
};

/// What each slanted cut is forgiven, since a design can give its corners only to so many figures.
const ROUNDING: Length = Length(10_000);

/// The plans that a bound holds for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Among {
    /// All that verify.
    AllPlans,
    /// Those that leave the margins of good practice, and save no kerf with a rough saw.
    CarefulPlans,
}

/// How well the lumber packer knows the least gap at an item's ends, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ends {
    Square,
    /// Each is one miter or one bevel, and a cut along a face is the closest.
    Simple,
    /// A cut between two faces may save a part of the kerf.
    Compound,
    /// Its neighbours may reach past it.
    Open,
}

impl Ends {
    fn of(shape: &Shape) -> Self {
        if shape.slants.is_empty() {
            return Self::Square;
        }
        let is_compound = |slant: &Plane| slant.normal.iter().all(|part| part.abs() > 1e-12);
        let has_compound = shape.slants.iter().any(is_compound);
        let has_point = !shape.slants.iter().map(|slant| slant.normal[0] > 0.0).all_unique();

        match (has_compound, has_point) {
            _ if !has_four_long_edges(shape) => Self::Open,
            (true, true) => Self::Open,
            (false, false) => Self::Simple,
            _ => Self::Compound,
        }
    }
}

fn has_four_long_edges(shape: &Shape) -> bool {
    let solid = shape.solid();
    let is_near = |one: f64, other: f64| (one - other).abs() <= Solid::ON_PLANE;
    iproduct!([0.0, shape.size[1].to_nm()], [0.0, shape.size[2].to_nm()])
        .all(|(y, z)| solid.corners().any(|at| is_near(at[1], y) && is_near(at[2], z)))
}

/// Items that can only lie one after another along a board.
struct SingleFile {
    ends: Ends,
    narrowest: Length,
}

impl SingleFile {
    /// Whether every item must keep its whole box from the defect's stretch of the board.
    fn is_parted_by(&self, defect: &Defect, offer: &Offer, kerf: Length) -> bool {
        let lane = offer.lane(defect);
        match self.ends {
            Ends::Square => lane < self.narrowest,
            _ => lane <= Length::ZERO && defect.x[1] - defect.x[0] >= kerf,
        }
    }

    /// The offer without the defects that some item may get past.
    fn eased(&self, offer: &Offer, kerf: Length) -> Offer {
        let mut eased = offer.clone();
        eased.defects.retain(|defect| self.is_parted_by(defect, offer, kerf));
        eased
    }

    fn minds_every_defect(&self, offers: &[Offer], kerf: Length) -> bool {
        offers.iter().all(|it| it.defects.iter().all(|defect| self.is_parted_by(defect, it, kerf)))
    }
}

impl StockCatalogue<'_> {
    /// The kerf of the thinnest blade that may cut `material`.
    fn finest_kerf(&self, material: MaterialId) -> Length {
        self.shop.saws(material).map(|(_, tool)| tool.kerf).min().unwrap_or_default()
    }

    /// `None` for a sheet, and where two of the items may share a stretch of a board.
    fn single_file(
        &self,
        catalogue: &Catalogue,
        material: MaterialId,
        items: impl Iterator<Item = ItemId>,
    ) -> Option<SingleFile> {
        let width = self.shop.design.materials[material].width?;
        let mut file = SingleFile { ends: Ends::Square, narrowest: width };
        for item in items.unique() {
            let shape = &catalogue.item(item).shape;
            let is_crosscut = shape.slants.is_empty() || catalogue.kind(item).fills_section;
            file.ends = file.ends.max(if is_crosscut { Ends::of(shape) } else { Ends::Open });
            file.narrowest = file.narrowest.min(shape.size[1]);
        }

        let has_pairs = file.narrowest * 2 + self.finest_kerf(material) <= width;
        (!has_pairs && file.ends != Ends::Open).then_some(file)
    }

    /// Whether good practice rules out some plans that would take less stock.
    pub fn is_held_back_by_practice(&self) -> bool {
        let design = self.shop.design;
        let shuns_a_blade = |material| self.finest_kerf(material) < self.thinnest_kerf(material);
        (0..design.stock.len()).any(|stock| design.is_nominal(stock))
            || (0..design.materials.len()).any(shuns_a_blade)
    }

    /// A price that no plan of any design is under. `None` if the stock runs out.
    pub fn bound(
        &self,
        catalogue: &Catalogue,
        material: MaterialId,
        freedom: &Freedom,
        among: Among,
        budget: Budget,
    ) -> Option<Money> {
        let (offers, blade) = match among {
            Among::AllPlans => (self.offers(material).to_vec(), self.finest_kerf(material)),
            Among::CarefulPlans => (
                self.offers_for(catalogue, material, freedom.items(), Easing::Trims),
                self.thinnest_kerf(material),
            ),
        };
        let offers = &offers[..];
        let has_slants = freedom.items().any(|item| !catalogue.item(item).shape.slants.is_empty());
        let forgiven = if has_slants { ROUNDING } else { Length::ZERO };
        let kerf = (blade - forgiven).max(Length::ZERO);

        let by_area =
            Supply { items: catalogue.items(), offers, kerf, hold: Length::ZERO, reach: None };
        let Some(file) = self.single_file(catalogue, material, freedom.items()) else {
            return SheetPacker.bound(&by_area, freedom, budget);
        };

        let eased = offers.iter().map(|offer| file.eased(offer, kerf)).collect_vec();
        let by_length = Supply {
            items: catalogue.full_width_items(),
            offers: &eased,
            kerf: if file.ends == Ends::Compound { Length::ZERO } else { kerf },
            ..by_area
        };
        if file.minds_every_defect(offers, kerf) {
            return LumberPacker.bound(&by_length, freedom, budget);
        }

        // The sheet packer still knows which boards a defect closes to which items.
        let half = Budget { work: budget.work / 2, ..budget };
        Some(
            LumberPacker
                .bound(&by_length, freedom, half)?
                .max(SheetPacker.bound(&by_area, freedom, half)?),
        )
    }

    /// Whether what the first packer proves of `bag` with the usual kerf holds for every careful plan.
    pub fn proves(&self, catalogue: &Catalogue, material: MaterialId, bag: &Bag) -> bool {
        let items = bag.iter().map(|&(item, _)| item);
        let packer = self.packers(catalogue, material, items.clone())[0];
        let kerf = self.thinnest_kerf(material);

        let is_unhindered = self.supply(catalogue, (material, packer, kerf), &[], |supply| {
            supply.hold == Length::ZERO && supply.reach.is_none()
        });
        let has_run = items.clone().any(|item| !catalogue.kind(item).members.is_empty());
        let sees_every_layout = match packer {
            PackerKind::Sheet => {
                items.clone().all(|item| catalogue.item(item).shape.slants.is_empty())
            }
            PackerKind::Lumber => {
                self.single_file(catalogue, material, items).is_some_and(|file| {
                    file.ends == Ends::Square
                        && file.minds_every_defect(self.offers(material), kerf)
                })
            }
        };
        self.kerfs(material)[0] == kerf && is_unhindered && !has_run && sees_every_layout
    }

    /// Whether no plan can get the item out of any stock, however it is turned and sawn.
    pub(super) fn rules_out(&self, catalogue: &Catalogue, item: ItemId) -> bool {
        let kind = catalogue.kind(item);
        let shuts_out = |offer: &Offer| match kind.members[..] {
            [] => has_no_place(catalogue.item(item), offer),
            _ => {
                kind.members.iter().any(|one| has_no_place(catalogue.item(one.item), offer))
                    || self.is_too_small_for_run(catalogue, kind, offer)
            }
        };
        self.offers(kind.material).iter().all(shuts_out)
    }

    /// Whether the offer lacks the room for a run, even with its thinnest cuts.
    fn is_too_small_for_run(&self, catalogue: &Catalogue, run: &Kind, offer: &Offer) -> bool {
        let design = self.shop.design;
        let shapes = run.members.iter().map(|member| &member.shape);
        let length = least_length(shapes.clone(), self.finest_kerf(run.material));
        let width = shapes.map(|shape| shape.size[1]).max().unwrap_or_default();
        let shape = Shape::block([length, width, offer.size[2]]);

        // A run passes a defect that leaves a lane, and one so short that it falls between two parts.
        let widest_gap = design.tools.iter().map(|tool| tool.kerf).max().unwrap_or_default() * 2;
        let mut eased = offer.clone();
        eased.defects.retain(|defect| {
            offer.lane(defect) <= Length::ZERO && defect.x[1] - defect.x[0] > widest_gap
        });

        // A square part is the same either way, and so lists no such turn.
        let may_turn = |member: &Member| {
            let Item { shape, turns } = catalogue.item(member.item);
            shape.size[0] == shape.size[1] || turns.iter().any(|turn| turn.axis(0) != 0)
        };
        let across = run.members.iter().all(may_turn).then(|| Turn::new(Side::Far, Side::Start));
        has_no_place(
            &Item { shape, turns: [Turn::NONE].into_iter().chain(across).collect() },
            &eased,
        )
    }
}

fn has_no_place(item: &Item, offer: &Offer) -> bool {
    // On edge, a bevel takes off a corner that the packers do not see.
    let [_, width, thickness] = item.shape.size;
    if width < thickness && !item.shape.slants.is_empty() && !offer.defects.is_empty() {
        return has_no_place(item, &Offer { defects: Vec::new(), ..offer.clone() });
    }
    sheet::alone(item, offer).is_empty()
}

/// A length that shapes in a run, with their near edges in line, cannot be under.
fn least_length<'a>(shapes: impl Iterator<Item = &'a Shape> + Clone, kerf: Length) -> Length {
    // A line along the run passes through each shape, and through a kerf between each two.
    let along = |[y, z]: [f64; 2]| {
        let chords = shapes.clone().filter_map(|shape| chord(shape, y, z));
        chords.map(|chord| chord + kerf).sum::<Length>() - kerf
    };
    let sections = shapes.clone().map(|shape| [1, 2].map(|axis| shape.size[axis].to_nm()));
    let lines = sections.flat_map(|[width, thickness]| {
        iproduct!([0.0, 0.5, 1.0], [0.0, 0.5, 1.0]).map(move |(y, z)| [y * width, z * thickness])
    });

    let longest = shapes.clone().map(|shape| shape.size[0]).max().unwrap_or_default();
    lines.unique_by(|line| line.map(f64::to_bits)).map(along).fold(longest, Length::max)
}

/// How much of a line along the grain lies in the shape, if any does.
fn chord(shape: &Shape, y: f64, z: f64) -> Option<Length> {
    let mut span = [0.0, shape.size[0].to_nm()];
    for slant in &shape.slants {
        let room = -slant.height([0.0, y, z]);
        match slant.normal[0] {
            lean if lean > 1e-12 => span[1] = span[1].min(room / lean),
            lean if lean < -1e-12 => span[0] = span[0].max(room / lean),
            _ if room < 0.0 => return None,
            _ => {}
        }
    }

    let forgiven = if shape.slants.is_empty() { Length::ZERO } else { ROUNDING };
    let is_met = y <= shape.size[1].to_nm() && span[0] < span[1];
    is_met.then_some(Length((span[1] - span[0]) as i64) - forgiven)
}
