//! STEP's points, curves and surfaces, in millimetres.

use super::file::File;
use super::record::{Fields, Id, Record, Value, malformed};
use super::units::Units;
use crate::import::model::read::brep::{Basis, Curve, Patch, Pole, Spline, Surface};
use crate::import::model::read::fault::Fault;
use crate::import::model::read::space::{AXES, Point, Transform, cross, times, unit};

/// How many curves or surfaces may stand on one another.
const DEEPEST: usize = 4;

#[derive(Clone, Copy)]
pub struct Geometry<'a> {
    pub file: &'a File<'a>,
    pub units: Units,
}

impl Geometry<'_> {
    fn scale(self) -> f64 {
        self.units.length.unwrap_or(1.0)
    }

    fn triple(self, id: Id) -> Result<Point, Fault> {
        match self.file.get(id)?.fields().get(1).list() {
            [Value::Number(x), Value::Number(y), Value::Number(z)] => Ok([*x, *y, *z]),
            _ => Err(malformed(id)),
        }
    }

    pub fn point(self, id: Id) -> Result<Point, Fault> {
        Ok(times(self.triple(id)?, self.scale()))
    }

    fn direction(self, value: &Value, usual: Point) -> Result<Point, Fault> {
        value.reference().map_or(Ok(usual), |id| self.triple(id).map(unit))
    }

    fn vector(self, id: Id) -> Result<Point, Fault> {
        self.direction(self.file.get(id)?.fields().get(1), AXES[2])
    }

    /// A placement by two axes or one, or an operator that may scale and mirror.
    pub fn frame(self, id: Id) -> Result<Transform, Fault> {
        let record = self.file.get(id)?;
        let fields = record.fields();
        if record.kind() != "CARTESIAN_TRANSFORMATION_OPERATOR_3D" {
            let (axis, toward) =
                (self.direction(fields.get(2), AXES[2])?, self.direction(fields.get(3), AXES[0])?);
            return Ok(Transform::frame(self.point(fields.reference(1)?)?, axis, toward));
        }

        let fields = fields.last(5);
        let (x, z) =
            (self.direction(fields.get(0), AXES[0])?, self.direction(fields.get(4), AXES[2])?);
        let axes = [x, self.direction(fields.get(1), cross(z, x))?, z];
        let scale = fields.get(3).number().unwrap_or(1.0);
        Ok(Transform {
            axes: axes.map(|axis| times(axis, scale)),
            origin: self.point(fields.reference(2)?)?,
        })
    }

    /// The curve, and whether the record runs against it. `None` for a kind that is not known.
    pub fn curve(self, mut id: Id) -> Result<Option<(Curve, bool)>, Fault> {
        let mut is_reversed = false;
        for _ in 0..DEEPEST {
            let record = self.file.get(id)?;
            let fields = record.fields();
            let frame = || self.frame(fields.reference(1)?);
            let length = |at: usize| fields.number(at).map(|length| length * self.scale());

            let curve = match record.kind() {
                "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "TRIMMED_CURVE" => {
                    is_reversed ^= fields.is_false(4);
                    id = fields.reference(1)?;
                    continue;
                }
                "" if let Some(on_surface) = record.part("SURFACE_CURVE") => {
                    id = on_surface.reference(0)?;
                    continue;
                }
                "LINE" => Some(Curve::Line {
                    origin: self.point(fields.reference(1)?)?,
                    direction: self.vector(fields.reference(2)?)?,
                }),
                "CIRCLE" => Some(Curve::Ellipse(frame()?, [length(2)?; 2])),
                "ELLIPSE" => Some(Curve::Ellipse(frame()?, [length(2)?, length(3)?])),
                "HYPERBOLA" => Some(Curve::Hyperbola(frame()?, [length(2)?, length(3)?])),
                "PARABOLA" => Some(Curve::Parabola { frame: frame()?, focus: length(2)? }),
                "POLYLINE" => {
                    let poles = self.poles(fields.get(1), None)?;
                    even_basis(1, poles.len())
                        .and_then(|basis| Spline::new(basis, poles))
                        .map(Curve::Spline)
                }
                _ => self.spline(&record)?.map(Curve::Spline),
            };
            return Ok(curve.map(|curve| (curve, is_reversed)));
        }
        Err(malformed(id))
    }

    fn poles(self, points: &Value, weights: Option<&Value>) -> Result<Vec<Pole>, Fault> {
        let weight =
            |at: usize| weights.and_then(|all| all.list().get(at)?.number()).unwrap_or(1.0);
        let ids = points.list().iter().filter_map(Value::reference).enumerate();
        ids.map(|(at, id)| Ok((self.point(id)?, weight(at)))).collect()
    }

    fn spline(self, record: &Record) -> Result<Option<Spline>, Fault> {
        let Some(net) = spline_fields(record, "CURVE") else { return Ok(None) };
        let weights = record.part("RATIONAL_B_SPLINE_CURVE").map(|fields| fields.get(0));
        let poles = self.poles(net.get(1), weights)?;

        let knots = record.part("B_SPLINE_CURVE_WITH_KNOTS").map(|fields| (fields.last(3), [0, 1]));
        Ok(basis(net.number(0)?, poles.len(), knots).and_then(|basis| Spline::new(basis, poles)))
    }

    fn patch(self, record: &Record) -> Result<Option<Patch>, Fault> {
        let Some(net) = spline_fields(record, "SURFACE") else { return Ok(None) };
        let weights =
            record.part("RATIONAL_B_SPLINE_SURFACE").map_or(&[][..], |fields| fields.get(0).list());
        let rows = net.get(2).list();

        let mut poles = Vec::new();
        for (at, row) in rows.iter().enumerate() {
            poles.extend(self.poles(row, weights.get(at))?);
        }

        let knots = record.part("B_SPLINE_SURFACE_WITH_KNOTS").map(|fields| fields.last(5));
        let along_u = basis(net.number(0)?, rows.len(), knots.map(|fields| (fields, [0, 2])));
        let along_v = basis(
            net.number(1)?,
            poles.len() / rows.len().max(1),
            knots.map(|fields| (fields, [1, 3])),
        );
        Ok(along_u.zip(along_v).and_then(|(u, v)| Patch::new([u, v], poles)))
    }

    pub fn surface(self, id: Id) -> Result<Surface, Fault> {
        self.surface_within(id, DEEPEST)
    }

    fn surface_within(self, id: Id, depth: usize) -> Result<Surface, Fault> {
        let depth = depth.checked_sub(1).ok_or_else(|| malformed(id))?;
        let record = self.file.get(id)?;
        let fields = record.fields();
        let frame = || self.frame(fields.reference(1)?);
        let length = |at: usize| fields.number(at).map(|length| length * self.scale());

        Ok(match record.kind() {
            "PLANE" => Surface::Plane,
            "CYLINDRICAL_SURFACE" => {
                Surface::Cone { frame: frame()?, radius: length(2)?, slope: 0.0 }
            }
            "CONICAL_SURFACE" => {
                let slope = libm::tan(fields.number(3)? * self.units.angle);
                Surface::Cone { frame: frame()?, radius: length(2)?, slope }
            }
            "SPHERICAL_SURFACE" => Surface::Sphere { frame: frame()?, radius: length(2)? },
            "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
                Surface::Torus { frame: frame()?, major: length(2)?.abs(), minor: length(3)? }
            }
            // Turning the sweep round makes up for a curve that runs the other way.
            "SURFACE_OF_LINEAR_EXTRUSION"
                if let Some((curve, is_reversed)) = self.curve(fields.reference(1)?)? =>
            {
                let direction = self.vector(fields.reference(2)?)?;
                Surface::Extruded {
                    curve,
                    direction: times(direction, if is_reversed { -1.0 } else { 1.0 }),
                }
            }
            "SURFACE_OF_REVOLUTION"
                if let Some((curve, is_reversed)) = self.curve(fields.reference(1)?)? =>
            {
                let way = Transform::scaling([1.0, if is_reversed { -1.0 } else { 1.0 }, 1.0]);
                Surface::Revolved { curve, frame: self.frame(fields.reference(2)?)?.after(&way) }
            }
            "RECTANGULAR_TRIMMED_SURFACE" => self.surface_within(fields.reference(1)?, depth)?,
            "OFFSET_SURFACE" => {
                let basis = Box::new(self.surface_within(fields.reference(1)?, depth)?);
                Surface::Offset { basis, distance: length(2)? }
            }
            _ => self.patch(&record)?.map_or(Surface::Unknown, Surface::Patch),
        })
    }
}

/// The values of a spline `CURVE` or `SURFACE`, from its degree on.
fn spline_fields<'a>(record: &'a Record, of: &str) -> Option<Fields<'a>> {
    match record.kind().split_once(of) {
        Some(("B_SPLINE_" | "BEZIER_" | "QUASI_UNIFORM_", _)) => Some(record.fields().skip(1)),
        _ => record.part(&format!("B_SPLINE_{of}")),
    }
}

/// `knots` has the fields, and which of them list the repeats and the values.
fn basis(degree: f64, poles: usize, knots: Option<(Fields, [usize; 2])>) -> Option<Basis> {
    let Some((fields, [repeats, values])) = knots else {
        return even_basis(degree as usize, poles);
    };
    let knots = fields.numbers(values).zip(fields.numbers(repeats).map(|times| times as usize));
    Basis::new(degree as usize, poles, &knots.collect::<Vec<_>>(), false)
}

/// With knots at equal steps, which reaches its first and last poles.
fn even_basis(degree: usize, poles: usize) -> Option<Basis> {
    let spans = poles.checked_sub(degree)?;
    let knots =
        (0..=spans).map(|at| (at as f64, if at == 0 || at == spans { degree + 1 } else { 1 }));
    Basis::new(degree, poles, &knots.collect::<Vec<_>>(), false)
}
