//! Deflection under load, by frame analysis.
