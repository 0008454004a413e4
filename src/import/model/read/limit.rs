//! How large a model may be. `docs/limits.md` has the same numbers.

use std::cell::Cell;

use super::fault::Fault;

/// The most bytes in a model's file, and in the files beside it.
pub const MAX_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Bytes,
    Unpacked,
    Triangles,
    Instances,
    Nodes,
    Depth,
    Reach,
    /// Steps of reading exact faces and cutting them into triangles.
    Work,
}

impl Limit {
    pub const fn most(self) -> usize {
        match self {
            Self::Bytes | Self::Unpacked => MAX_BYTES,
            Self::Triangles => 500_000,
            Self::Instances => 20_000,
            Self::Nodes => 200_000,
            Self::Depth => 64,
            Self::Work => 60_000_000,
            Self::Reach => 1_000_000,
        }
    }

    pub fn check(self, count: usize) -> Result<(), Fault> {
        if count > self.most() { Err(Fault::Past(self)) } else { Ok(()) }
    }

    /// The limit in words, and what to do about it.
    pub fn words(self) -> (&'static str, &'static str) {
        let less =
            "export only the wooden parts, without hardware or textures, and with coarser curves";
        let fewer = "export one piece of furniture at a time, without its screws and fittings";
        match self {
            Self::Bytes => ("64 MB", less),
            Self::Unpacked => ("64 MB when unpacked", less),
            Self::Triangles => ("500,000 triangles", less),
            Self::Work => ("work on its faces", less),
            Self::Instances => ("20,000 bodies and instances", fewer),
            Self::Nodes => ("200,000 groups and links", fewer),
            Self::Depth => {
                ("groups nested 64 deep", "look for a group or a link that holds itself")
            }
            Self::Reach => {
                ("1 km from the origin", "check the unit, and move the piece to the origin")
            }
        }
    }
}

/// Counts work in steps of about ten nanoseconds, since a small file can name one face many times.
#[derive(Default)]
pub struct Meter(Cell<usize>);

impl Meter {
    pub fn spend(&self, steps: usize) -> Result<(), Fault> {
        self.0.set(self.0.get().saturating_add(steps));
        Limit::Work.check(self.0.get())
    }
}
