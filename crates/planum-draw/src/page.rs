//! Lays out the SVG document: heading, legend, axes, layers and labels.

use crate::frame::{Frame, PANEL_WIDTH};
use crate::text::Text;
use crate::{Plot, emit, labels, legend, marks, raster, ticks};

const WIDTH: f64 = 960.0;
const LEFT: f64 = 96.0;
const BOTTOM: f64 = 56.0;
/// The bytes of outlines that the large layers of a plot share.
const BUDGET: usize = 800_000;
/// A layer with no more vertices than this is always drawn in outline.
const SMALL: u64 = 2000;

pub(crate) fn render(plot: &Plot) -> String {
    let frame = Frame::around(plot);
    let mut body = String::new();
    let top = heading(&mut body, plot);
    emit!(body, r#"<g transform="translate({LEFT} {top})">"#);
    axes(&mut body, plot, &frame);
    layers(&mut body, plot, &frame);
    labels::draw(&mut body, plot, &frame);

    let height = top + frame.size[1] + BOTTOM;
    let title = Text::fit(&plot.title, 1.0, 500.0).markup;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="12" fill="#57606a" stroke-linecap="round" stroke-linejoin="round">
<title>{title}</title>
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
{body}</g>
</svg>
"##
    )
}

/// Draws all that stands above the panel and returns its height.
fn heading(out: &mut String, plot: &Plot) -> f64 {
    let mut y = 16.0;
    if !plot.title.is_empty() {
        y += 24.0;
        // Measured a size up, as bold letters are wider.
        let title = Text::fit(&plot.title, 21.0, PANEL_WIDTH).markup;
        emit!(
            out,
            r##"<text x="{LEFT}" y="{y}" font-size="20" font-weight="bold" fill="#1f2328">{title}</text>"##
        );
    }
    if !plot.subtitle.is_empty() {
        y += 22.0;
        let subtitle = Text::fit(&plot.subtitle, 14.0, PANEL_WIDTH).markup;
        emit!(out, r#"<text x="{LEFT}" y="{y}" font-size="14">{subtitle}</text>"#);
    }
    y += 12.0;
    emit!(out, r#"<g transform="translate({LEFT} {y})">"#);
    y += legend::draw(out, &plot.layers);
    emit!(out, "</g>");
    y + 8.0
}

fn axes(out: &mut String, plot: &Plot, frame: &Frame) {
    let [width, height] = frame.size;
    let [x_axis, y_axis] = [0, 1].map(|axis| ticks::axis(frame, axis, plot));
    for (x, label) in &x_axis.ticks {
        let below = height + 19.0;
        emit!(out, r##"<path d="M{x:.1} 0V{height}" stroke="#eceff2"/>"##);
        emit!(out, r#"<text class="x" x="{x:.1}" y="{below}" text-anchor="middle">{label}</text>"#);
    }
    for (y, label) in &y_axis.ticks {
        emit!(out, r##"<path d="M0 {y:.1}H{width}" stroke="#eceff2"/>"##);
        emit!(out, r#"<text class="y" x="-8" y="{y:.1}" dy="4" text-anchor="end">{label}</text>"#);
    }
    emit!(out, r##"<rect width="{width}" height="{height}" fill="none" stroke="#c9d0d7"/>"##);

    let widest = y_axis.ticks.iter().map(|tick| Text::fit(&tick.1, 12.0, LEFT).width);
    let beside = -(widest.fold(0.0, f64::max) + 22.0).min(LEFT - 14.0);
    let places = [
        format!("translate({} {})", width / 2.0, height + 42.0),
        format!("translate({beside:.0} {}) rotate(-90)", height / 2.0),
    ];
    for (axis, base) in [x_axis.base, y_axis.base].into_iter().enumerate() {
        let name = Text::fit(&plot.axis_names[axis], 13.0, frame.size[axis] / 2.0).markup;
        let base = base.map_or(String::new(), |base| format!(" = tick {base}"));
        let place = &places[axis];
        emit!(
            out,
            r#"<text transform="{place}" font-size="13" text-anchor="middle">{name}{base}</text>"#
        );
    }
}

fn layers(out: &mut String, plot: &Plot, frame: &Frame) {
    let mut layers: Vec<_> = plot.layers.iter().filter(|layer| layer.shape.size() > 0).collect();
    layers.sort_by_key(|layer| (layer.role.height(), layer.shape.height()));
    let large = layers.iter().filter(|layer| layer.shape.size() > SMALL).count();
    for layer in layers {
        let budget = if layer.shape.size() > SMALL { BUDGET / large } else { usize::MAX };
        match marks::draw(layer, frame, budget) {
            Some(outlines) => out.push_str(&outlines),
            None => raster::draw(out, layer, frame),
        }
    }
}
