//! Layers as SVG outlines.

use std::collections::HashSet;
use std::fmt::Write as _;

use crate::frame::Frame;
use crate::layer::{Layer, Shape};
use crate::{Role, Xy, emit};

/// Paths count in whole tenths of a pixel, which keeps them short.
const TENTHS: f64 = 10.0;
/// A vertex within this many tenths of the one before it is not drawn.
const DETAIL: i32 = 7;
/// The markup round the data of one path.
const PATH_OVERHEAD: usize = 13;
/// A line of this many tenths counts as one byte.
const TENTHS_PER_BYTE: usize = 10;

/// Draws a layer, unless that takes more than about `budget` bytes.
pub(crate) fn draw(layer: &Layer, frame: &Frame, budget: usize) -> Option<String> {
    let mut out = String::new();
    let mut paths = vec![Path::default()];
    let within_budget = |bytes: usize| (bytes <= budget).then_some(());
    let project = |point: &Xy| frame.project(*point);
    match &layer.shape {
        Shape::Points(cloud) if cloud.grid.is_some() => return None,
        Shape::Points(cloud) => {
            dots(&mut out, layer.role, cloud.len(), cloud.loose.iter().map(project));
            return Some(out);
        }
        Shape::Lines(lines) => {
            for line in lines.iter() {
                paths[0].chain(line.iter().map(project));
                within_budget(paths[0].cost())?;
            }
        }
        Shape::Arrows(arrows) => {
            for arrow in arrows.iter() {
                paths[0].arrow([&arrow[0], &arrow[arrow.len() - 1]].map(project));
                within_budget(paths[0].cost())?;
            }
        }
        Shape::Circles(circles) => {
            for (centre, radius) in circles {
                paths[0].circle(project(centre), frame.length(*radius));
                within_budget(paths[0].cost())?;
            }
        }
        Shape::Cells(cells) => {
            // One path, or seams would show between the rows.
            for run in &cells.runs {
                paths[0].rectangle(project(&run.min), project(&run.max));
                within_budget(paths[0].cost())?;
            }
        }
        Shape::Polygons(rings, ends) => {
            // A path each, or overlapping polygons would cancel under the even-odd rule.
            let mut bytes = 0;
            for polygon in rings.groups(ends) {
                let mut path = Path::default();
                polygon.for_each(|ring| path.ring(ring.iter().map(project)));
                bytes += path.cost() + PATH_OVERHEAD;
                within_budget(bytes)?;
                paths.push(path);
            }
        }
    }
    outlines(&mut out, layer, layer.shape.size(), &paths);
    Some(out)
}

/// Marks shrink as a layer fills up: from 1 at up to 100 of them to `least` at 10,000.
fn shrink(crowd: u64, least: f64) -> f64 {
    let fullness = ((crowd as f64).log10() / 2.0 - 1.0).clamp(0.0, 1.0);
    1.0 + (least - 1.0) * fullness
}

pub(crate) fn outlines(out: &mut String, layer: &Layer, crowd: u64, paths: &[Path]) {
    let style = layer.role.style();
    let least = if layer.role.is_answer() { 0.75 } else { 0.5 };
    let (colour, width) = (style.colour(), style.line_width * shrink(crowd, least) * TENTHS);
    let (opacity, width) = match layer.shape {
        Shape::Cells(_) => (layer.role.cell_opacity(), 0.0),
        _ => (style.fill_opacity, width),
    };
    let dashes = if style.dashed { "55 45" } else { "none" };
    let (fill, rule) = match layer.shape {
        Shape::Polygons(..) => (colour.as_str(), "evenodd"),
        Shape::Circles(_) | Shape::Cells(_) => (colour.as_str(), "nonzero"),
        _ => ("none", "nonzero"),
    };
    emit!(
        out,
        r#"<g transform="scale(.1)" stroke="{colour}" stroke-width="{width:.0}" stroke-dasharray="{dashes}" fill="{fill}" fill-opacity="{opacity}" fill-rule="{rule}">"#
    );
    for path in paths.iter().filter(|path| !path.data.is_empty()) {
        emit!(out, r#"<path d="{}"/>"#, path.data);
    }
    emit!(out, "</g>");
}

/// Draws points at the size that suits a layer with `crowd` of them.
pub(crate) fn dots(out: &mut String, role: Role, crowd: u64, pixels: impl IntoIterator<Item = Xy>) {
    let (mut data, mut seen) = (String::new(), HashSet::new());
    for [x, y] in pixels.into_iter().map(tenths) {
        if seen.insert([x / DETAIL, y / DETAIL]) {
            let _ = write!(data, "M{x} {y}h1");
        }
    }
    let style = role.style();
    let width = style.dot_width * shrink(crowd, 0.36) * TENTHS;
    let mut stroke = |class: &str, colour: &str, width: f64| {
        let cap = style.dot_cap;
        emit!(
            out,
            r#"<path class="{class}" transform="scale(.1)" stroke="{colour}" stroke-width="{width:.0}" stroke-linecap="{cap}" d="{data}"/>"#
        );
    };
    if role.is_answer() && crowd <= 200 {
        stroke("halo", "#fff", width + 2.5 * TENTHS);
    }
    stroke("dots", &style.colour(), width);
}

fn tenths(pixel: Xy) -> [i32; 2] {
    pixel.map(|value| (value * TENTHS).round() as i32)
}

/// The data of an SVG path, built from positions in pixels.
#[derive(Default)]
pub(crate) struct Path {
    data: String,
    /// About how long its lines are, in tenths.
    length: usize,
}

impl Path {
    /// Its bytes, and a charge for its length: a tangle of long lines is slow to paint.
    fn cost(&self) -> usize {
        self.data.len() + self.length / TENTHS_PER_BYTE
    }

    pub fn rectangle(&mut self, corner: Xy, opposite: Xy) {
        let ([x, y], [right, bottom]) = (tenths(corner), tenths(opposite));
        let _ = write!(self.data, "M{x} {y}H{right}V{bottom}H{x}z");
    }

    pub fn chain(&mut self, pixels: impl IntoIterator<Item = Xy>) {
        let mut vertices = pixels.into_iter().map(tenths).peekable();
        let Some(mut pen) = vertices.next() else { return };
        let _ = write!(self.data, "M{} {}l", pen[0], pen[1]);
        if vertices.peek().is_none() {
            self.data.push_str("0 0");
        }
        while let Some(vertex) = vertices.next() {
            let [dx, dy] = [vertex[0] - pen[0], vertex[1] - pen[1]];
            if dx.abs().max(dy.abs()) >= DETAIL || vertices.peek().is_none() {
                let _ = write!(self.data, " {dx} {dy}");
                self.length += dx.abs().max(dy.abs()) as usize;
                pen = vertex;
            }
        }
    }

    pub fn ring(&mut self, pixels: impl IntoIterator<Item = Xy>) {
        self.chain(pixels);
        self.data.push('z');
    }

    pub fn arrow(&mut self, [tail, tip]: [Xy; 2]) {
        self.chain([tail, tip]);
        let [dx, dy] = [tail[0] - tip[0], tail[1] - tip[1]];
        let (back, length) = (dy.atan2(dx), (dx.hypot(dy) / 2.5).min(9.0));
        let barb = |angle: f64| [tip[0] + length * angle.cos(), tip[1] + length * angle.sin()];
        self.chain([barb(back - 0.45), tip, barb(back + 0.45)]);
    }

    pub fn circle(&mut self, centre: Xy, radius: f64) {
        let ([x, y], r) = (tenths(centre), ((radius * TENTHS).round() as i32).max(1));
        let (left, across) = (x - r, 2 * r);
        let _ =
            write!(self.data, "M{left} {y}a{r} {r} 0 0 0 {across} 0a{r} {r} 0 0 0 -{across} 0z");
    }
}
