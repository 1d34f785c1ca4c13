//! The key to the layers, in rows above the panel.

use crate::emit;
use crate::frame::PANEL_WIDTH;
use crate::layer::{Layer, Shape};
use crate::marks::{self, Path};
use crate::text::Text;

const ROW_HEIGHT: f64 = 22.0;
const SWATCH_WIDTH: f64 = 30.0;

/// Draws the legend down from the origin and returns its height.
pub(crate) fn draw(out: &mut String, layers: &[Layer]) -> f64 {
    let mut entries: Vec<Vec<&Layer>> = Vec::new();
    for layer in layers.iter().filter(|layer| !layer.legend.is_empty() && layer.shape.size() > 0) {
        let same = |other: &Layer| other.role == layer.role && other.legend == layer.legend;
        match entries.iter_mut().find(|entry| same(entry[0])) {
            Some(entry) => entry.push(layer),
            None => entries.push(vec![layer]),
        }
    }
    let (mut x, mut height) = (f64::INFINITY, 0.0);
    for mut entry in entries {
        let text = Text::fit(&entry[0].legend, 13.0, PANEL_WIDTH - SWATCH_WIDTH);
        if x + SWATCH_WIDTH + text.width > PANEL_WIDTH {
            (x, height) = (0.0, height + ROW_HEIGHT);
        }
        let y = height - ROW_HEIGHT / 2.0;
        emit!(out, r#"<g class="legend" transform="translate({x:.0} {y})">"#);
        entry.sort_by_key(|layer| layer.shape.height());
        entry.dedup_by_key(|layer| std::mem::discriminant(&layer.shape));
        entry.iter().for_each(|layer| swatch(out, layer));
        let markup = text.markup;
        emit!(
            out,
            r##"<text x="{SWATCH_WIDTH}" y="4.5" font-size="13" fill="#1f2328">{markup}</text></g>"##
        );
        x += SWATCH_WIDTH + text.width + 18.0;
    }
    height
}

fn swatch(out: &mut String, layer: &Layer) {
    let mut path = Path::default();
    let line = [[1.0, 0.0], [23.0, 0.0]];
    match layer.shape {
        Shape::Points(_) => return marks::dots(out, layer.role, 1, [[12.0, 0.0]]),
        Shape::Lines(_) => path.chain(line),
        Shape::Arrows(_) => path.arrow(line),
        Shape::Polygons(..) | Shape::Cells(_) => {
            path.ring([[1.0, -7.0], [23.0, -7.0], [23.0, 7.0], [1.0, 7.0]])
        }
        Shape::Circles(_) => path.circle([12.0, 0.0], 7.0),
    }
    marks::outlines(out, layer, 1, &[path]);
}
