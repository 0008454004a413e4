//! Rings of corners on a surface, by their u and v.

use crate::import::model::read::polygon::Flat;

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub at: Flat,
    /// Its number in the solid. A corner that is made up here has none yet.
    pub number: Option<u32>,
}

pub type Ring = Vec<Corner>;

/// The least and the greatest value along `axis`.
pub fn extent(ring: &[Corner], axis: usize) -> [f64; 2] {
    let values = ring.iter().map(|corner| corner.at[axis]);
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at), high.max(at)])
}

/// The mean value along `axis`.
pub fn level(ring: &[Corner], axis: usize) -> f64 {
    ring.iter().map(|corner| corner.at[axis]).sum::<f64>() / ring.len() as f64
}

/// Positive if it runs anticlockwise.
pub fn area(ring: &[Corner]) -> f64 {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    sides.map(|(a, b)| (a.at[0] - b.at[0]) * (a.at[1] + b.at[1])).sum::<f64>() / 2.0
}
