//! The units that a STEP representation is in.

use super::file::File;
use super::record::{Id, Record, Value, malformed};
use crate::import::model::read::fault::Fault;

#[derive(Clone, Copy)]
pub struct Units {
    /// Millimetres to one unit, if it is given.
    pub length: Option<f64>,
    /// Radians to one unit.
    pub angle: f64,
}

impl Units {
    pub fn of(file: &File, context: Id) -> Result<Self, Fault> {
        let context = file.get(context)?;
        let assigned = context.part("GLOBAL_UNIT_ASSIGNED_CONTEXT").map(|fields| fields.last(1));

        let mut units = Self { length: None, angle: 1.0 };
        for id in assigned.into_iter().flat_map(|fields| fields.references(0)) {
            let unit = file.get(id)?;
            if unit.part("LENGTH_UNIT").is_some() {
                units.length = Some(1000.0 * size(file, unit)?);
            } else if unit.part("PLANE_ANGLE_UNIT").is_some() {
                units.angle = size(file, unit)?;
            }
        }
        Ok(units)
    }
}

/// In metres or radians. An inch is given as so many of another unit.
fn size<'a>(file: &File<'a>, mut unit: Record<'a>) -> Result<f64, Fault> {
    let mut size = 1.0;
    for _ in 0..8 {
        if let Some(metric) = unit.part("SI_UNIT") {
            return match metric.last(2).get(0) {
                Value::Word("MICRO") => Ok(size * 1e-6),
                Value::Word("MILLI") => Ok(size * 1e-3),
                Value::Word("CENTI") => Ok(size * 1e-2),
                Value::Word("DECI") => Ok(size * 1e-1),
                Value::Word("KILO") => Ok(size * 1e3),
                Value::Absent => Ok(size),
                _ => break,
            };
        }

        let Some(converted) = unit.part("CONVERSION_BASED_UNIT") else { break };
        let measure = file.get(converted.last(1).reference(0)?)?;
        let fields = measure.inherited("MEASURE_WITH_UNIT");
        size *= fields.number(0)?;
        unit = file.get(fields.reference(1)?)?;
    }
    Err(malformed(unit.id))
}
