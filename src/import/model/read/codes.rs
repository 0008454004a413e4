//! What can be wrong with the file of a 3D model.

crate::codes! {
    /// A model's file is cut short or damaged, or is not in the format that its name says.
    ///
    ///     carpc import half-downloaded.step
    ///
    /// Export it again from the drawing program, or download it again.
    BAD_MODEL = "bad-model";

    /// A model is in a drawing program's own format, is compressed, or needs another file that is
    /// not beside it.
    ///
    ///     carpc import bookcase.skp
    ///
    /// Export it as STEP, STL, OBJ, glTF or 3MF, in one file and with compression turned off.
    UNSUPPORTED_MODEL = "unsupported-model";

    /// A model does not say what unit it is in. An STL file never does, and an OBJ file seldom.
    ///
    ///     carpc import shelf.stl
    ///
    /// Give the unit that it was exported in: `--unit mm`, or `cm`, `m`, `in` or `ft`.
    MODEL_UNIT = "model-unit";

    /// A body of a model has a hole in its surface or a stray face, so it has no inside to measure.
    ///
    ///     carpc import sketch.stl --unit in
    ///
    /// Make each board a solid of its own. In SketchUp, Entity Info calls it a solid group or
    /// component. In Blender, Select > Select All by Trait > Non Manifold finds the faults.
    OPEN_MESH = "open-mesh";

    /// A model has no solid that shows: only sketches, surfaces or hidden bodies.
    ///
    ///     carpc import outline.step
    ///
    /// Give each board its thickness, show it, and export again.
    EMPTY_MODEL = "empty-model";
}
