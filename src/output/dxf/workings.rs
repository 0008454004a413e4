//! Mortises, tenons, curves and the like, as seen on the face of the stock.

use super::{Placed, lowered};
use crate::base::geometry::{Bore, Hollow, Working};
use crate::plan::Made;

pub const LAYER: &str = "JOINERY";

impl Placed<'_> {
    /// The outline of all the wood that each working takes.
    pub(super) fn workings(&mut self, made: &Made) {
        for worked in &made.workings {
            self.working(made, &worked.working);
        }
    }

    fn working(&mut self, made: &Made, working: &Working) {
        let corner = made.body.bounds().0;
        let bores = working.bores();
        for bore in bores.iter().filter(|it| is_square_to_face(it)) {
            let centre = [0, 1].map(|axis| corner[axis] + bore.mouth[axis]);
            self.file.circle("HOLES", lowered(centre, self.level), bore.diameter / 2.0);
        }

        let (layer, hollows): (_, Vec<Hollow>) = match working.form.is_bored() {
            true => (
                "HOLES",
                bores.iter().filter(|it| !is_square_to_face(it)).map(Bore::hollow).collect(),
            ),
            false => (LAYER, working.hollows()),
        };
        for hollow in hollows {
            let wood = hollow
                .iter()
                .try_fold(made.body.clone(), |wood, wall| wood.inside(&wall.moved(corner)));
            wood.inspect(|wood| self.polygon(layer, &wood.outline([0, 1])));
        }
    }
}

fn is_square_to_face(bore: &Bore) -> bool {
    (0..2).all(|axis| (bore.mouth[axis] - bore.floor[axis]).abs() < 1.0)
}
