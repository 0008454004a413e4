//! Whether the screw in each pocket hole can hold without coming through.

use itertools::Itertools;

use super::Inspection;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Form, Plane, Solid, step};
use crate::base::units::Length;
use crate::design::placement::{Frame, Index, Piece, Sizes, TOUCH, way_through};
use crate::design::{PartId, codes};

impl Inspection<'_> {
    pub(super) fn check_pocket_screws(
        self,
        placed: &[(PartId, Piece, &Frame)],
    ) -> Result<(), Diagnostic> {
        let blanks = placed.iter().map(|(_, piece, frame)| piece.region(frame)).collect_vec();
        let index = Index::new(blanks.iter().map(|blank| &blank.solid));

        for (part, piece, frame) in placed {
            let frame = frame.shifted(piece.origin);
            for pocket in piece.shape.workings() {
                let Form::Pocket { into, .. } = pocket.form else { continue };
                let Some(pilot) = pocket.bores().pop() else { continue };
                let exit = frame.point(pilot.floor);
                let way = Plane::through(exit, step(exit, frame.point(pilot.mouth), -1.0)).normal;

                let beyond = step(exit, way, Length::MM.to_nm());
                let near = index.near(&Solid::between(beyond, beyond), TOUCH).into_iter();
                let mut hosts =
                    near.filter(|&it| placed[it].0 != *part && blanks[it].contains(beyond));
                let Some(host) = hosts.next() else { continue };

                let room = way_through(&blanks[host], exit, way);
                if Sizes(self.design.unit).pocket_screw(pocket.extent(into.axis()), room).is_err() {
                    return Err(self.comes_through(*part, pocket.form, placed[host].0, room));
                }
            }
        }
        Ok(())
    }

    fn comes_through(self, part: PartId, form: Form, host: PartId, room: Length) -> Diagnostic {
        let [name, other] = [part, host].map(|part| self.name(part));
        let message = format!("a pocket screw from `{name}` would come through `{other}`");
        let room = self.design.unit.on_tape(room);
        Diagnostic::error(&codes::SCREW_THROUGH, message)
            .label(self.span_of(part, form), "no screw that holds here is short enough")
            .label(self.design.parts[host].span, format!("there is only {room} of this in its way"))
            .help("use a thicker part to screw into, or screw through it the other way")
    }
}
