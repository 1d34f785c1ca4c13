//! From one coordinate system into another.

use planum_io::Crs;
use proj4rs::Proj;

use super::system::{System, convert};

pub(crate) struct Transform {
    systems: [System; 2],
    /// The two datums, unless a place has the same longitude and latitude on both.
    shift: Option<[Proj; 2]>,
    /// In what way it is approximate.
    pub remark: Option<&'static str>,
}

impl Transform {
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, String> {
        let systems = [System::new(from)?, System::new(to)?];
        let [a, b] = systems.each_ref().map(|system| &system.datum);
        let [(major, minor), (other_major, other_minor)] =
            systems.each_ref().map(|system| system.projection.ellipse_parameters());
        let (shift, remark) = match (a.shift.clone().zip(b.shift.clone()), a.offset(b)) {
            _ if a.is_same(b) => (None, None),
            _ if (a.is_unknown || b.is_unknown)
                && (major - other_major).abs() < 1e-3
                && (minor - other_minor).abs() < 1e-3 =>
            {
                (
                    None,
                    Some(
                        "one datum is not known, and is taken for the other, whose ellipsoid it has; that is approximate, and may be far off; --input-crs states a code",
                    ),
                )
            }
            (_, Some(..1e-10)) => (
                None,
                Some("the two datums are taken as one, which is approximate: to a metre or two"),
            ),
            (Some((from, to)), _) => (
                Some([from, to]),
                Some(
                    "the shift between the datums is approximate: to several metres, and for some old datums far worse",
                ),
            ),
            _ if [a, b].iter().all(|datum| datum.shift.is_some() || datum.names.is_empty()) => (
                None,
                Some(
                    "one system names no datum, so longitude and latitude are kept, which is approximate",
                ),
            ),
            _ => {
                return Err(
                    "no shift between their datums is known; give --input-crs an EPSG code, or a PROJ string with +towgs84"
                        .to_owned(),
                );
            }
        };
        Ok(Self { systems, shift, remark })
    }

    /// `None` for a point that either system does not cover.
    pub fn apply(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let [from, to] = &self.systems;
        let angles = from.unproject(point)?;
        let shifted =
            self.shift.as_ref().map_or(Some(angles), |[from, to]| convert(from, to, angles))?;
        let result = to.project(shifted)?;
        // Through radians and back, degrees would only pick up rounding.
        let is_unmoved = from.is_geographic()
            && to.is_geographic()
            && (0..2).all(|axis| (result[axis] - point[axis]).abs() < 1e-12);
        Some(if is_unmoved { point } else { result })
    }
}
