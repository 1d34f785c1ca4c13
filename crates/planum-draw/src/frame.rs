//! The map from data to pixels.

use crate::bounds::{Bounds, offset};
use crate::layer::Shape;
use crate::plot::Axes;
use crate::{Plot, Xy};

/// The width of the panel that holds the geometry. Its height follows the data.
pub(crate) const PANEL_WIDTH: f64 = 840.0;
const HEIGHTS: [f64; 2] = [300.0, 760.0];
/// Free space on each side of the data, across and up.
const PADDING: Xy = [44.0, 44.0];
const PADDING_FOR_LABELS: Xy = [84.0, 64.0];
const LEAST_HEIGHT_FOR_LABELS: f64 = 420.0;

/// Pixels count from the top left of the panel.
///
/// Positions are first taken from an anchor in the data, in a unit near its extent, so that neither
/// a huge, a tiny nor a far-off extent overflows or loses digits.
pub(crate) struct Frame {
    pub size: Xy,
    /// Of the data, without the margin.
    pub bounds: Bounds,
    pub anchor: Xy,
    pub unit: f64,
    pub pixels_per_unit: f64,
    /// Which way the pixels run as each coordinate grows.
    /// Its size is that of a unit on each axis, in units of the vertical one.
    pub direction: Xy,
    /// The middle of the panel, in units from the anchor.
    middle: Xy,
}

impl Frame {
    pub fn around(plot: &Plot) -> Self {
        let shapes = || plot.layers.iter().map(|layer| &layer.shape);
        let circles = || {
            shapes().flat_map(|shape| match shape {
                Shape::Circles(circles) => circles.as_slice(),
                _ => &[],
            })
        };
        let labelled = Bounds::of(plot.labels.iter().map(|label| label.0));
        let mut bounds = shapes().map(Shape::bounds).fold(labelled, Bounds::union);
        if bounds.is_empty() {
            bounds = Bounds::of([[0.0; 2]]);
        }
        let anchor = bounds.min;
        let extent = circles().map(|circle| circle.1).fold(bounds.extent(1.0), f64::max);
        let unit = [extent.min(f64::MAX), anchor[0].abs().max(anchor[1].abs())]
            .into_iter()
            .find(|&length| length > 0.0)
            .unwrap_or(1.0);

        let local = |point: Xy| [0, 1].map(|axis| offset(point[axis], anchor[axis], unit));
        let rims = circles().flat_map(|&(centre, radius)| {
            [-radius, radius].map(|reach| local(centre).map(|value| value + reach / unit))
        });
        let view = Bounds::of(rims.chain([local(bounds.min), local(bounds.max)]));
        let span =
            if extent > 0.0 { [0, 1].map(|a| view.max[a] - view.min[a]) } else { [2.0, 1.0] };
        let (padding, least_height) = if plot.labels.is_empty() {
            (PADDING, HEIGHTS[0])
        } else {
            (PADDING_FOR_LABELS, LEAST_HEIGHT_FOR_LABELS)
        };
        let room = [PANEL_WIDTH - 2.0 * padding[0], HEIGHTS[1] - 2.0 * padding[1]];
        // A degree of longitude is shorter than one of latitude by the cosine of the latitude.
        let latitude = bounds.min[1].midpoint(bounds.max[1]);
        let is_map = plot.axes == Axes::LonLat
            && bounds.min[1] >= -90.0
            && bounds.max[1] <= 90.0
            && circles().next().is_none();
        let width = if is_map { latitude.to_radians().cos().max(0.05) } else { 1.0 };
        let pixels_per_unit = (room[0] / (span[0] * width)).min(room[1] / span[1]);
        let height = (span[1] * pixels_per_unit + 2.0 * padding[1]).round().max(least_height);
        let middle = [0, 1].map(|axis| view.min[axis].midpoint(view.max[axis]));
        let direction = [width, if plot.axes == Axes::ColumnsAndRows { 1.0 } else { -1.0 }];
        Frame {
            size: [PANEL_WIDTH, height],
            bounds,
            anchor,
            unit,
            pixels_per_unit,
            direction,
            middle,
        }
    }

    pub fn project_on(&self, axis: usize, value: f64) -> f64 {
        let units = offset(value, self.anchor[axis], self.unit) - self.middle[axis];
        self.size[axis] / 2.0 + self.direction[axis] * units * self.pixels_per_unit
    }

    pub fn project(&self, point: Xy) -> Xy {
        [self.project_on(0, point[0]), self.project_on(1, point[1])]
    }

    pub fn length(&self, length: f64) -> f64 {
        length / self.unit * self.pixels_per_unit
    }
}
