//! Parts placed in space, and the joints found where they overlap.
