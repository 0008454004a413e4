//! What can be wrong with a model that has been read, and what `carpc import` says about one.

crate::codes! {
    /// Several boards of a model are one body, so nothing says where one ends and the next begins.
    /// OpenSCAD fuses all that it exports, and other programs do when a shape is joined to the last.
    ///
    ///     carpc import bookcase-in-one-piece.stl --unit mm
    ///
    /// Draw each board as a body of its own, or split the body along its joints, and export again.
    /// Where most of the model is separate boards, this is a warning and the body is left out.
    FUSED_BODY = "fused-body";

    /// A model is too small or too large to be furniture, or its boards are too thin or too thick.
    ///
    ///     carpc import table-in-metres.stl --unit mm
    ///
    /// For an STL or an OBJ, give another `--unit`. For any other file, or a scale model, scale it
    /// to full size in the drawing program.
    NOT_TO_SCALE = "not-to-scale";

    /// Every body of a model is hardware, or is too thin or too bulky to be a board.
    ///
    ///     carpc import hinge.step
    ///
    /// Show the boards in the drawing program, and export again.
    NO_WOOD = "no-wood";

    /// A warning that bodies of a model are not in the design: pins, screws, casters, a mattress, or
    /// surfaces that are no solids.
    ///
    ///     carpc import cabinet-with-shelf-pins.step
    ///
    /// If one is to be cut from wood, add it to the design as a part.
    LEFT_OUT = "left-out";

    /// A warning that a part of a model has a shape that the design does not give it, such as a
    /// turning, a moulding or a chamfer. The part has its blank, with whatever was recognised.
    ///
    ///     carpc import stool-with-turned-legs.step
    ///
    /// Shape the rest by hand, or add edits to the part.
    UNRECOGNISED = "unrecognised";

    /// A warning that two parts of a model are in one place, or that a part's blank has no room
    /// until it is shaped. A slight overlap is cut away. Otherwise both keep their sizes, and one
    /// is moved.
    ///
    ///     carpc import shelves-drawn-into-the-sides.glb
    ///
    /// Mend the model. To have one part cut to fit the other, add `--cut-overlaps`.
    PARTS_COLLIDE = "parts-collide";

    /// A warning that a model was turned upright, or that the noise of its drawing was taken out.
    /// It gives the largest change.
    ///
    ///     carpc import top-a-little-out-of-square.step
    ///
    /// If the change was not noise, put it back in the design. `--up` says which way is up.
    TIDIED = "tidied";
}
