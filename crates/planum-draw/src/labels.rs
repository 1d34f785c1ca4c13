//! Finds room for labels.

use std::collections::HashSet;
use std::f64::consts::PI;

use crate::bounds::Bounds;
use crate::frame::Frame;
use crate::text::Text;
use crate::{Xy, emit};

const MOST: usize = 48;
const FONT_SIZE: f64 = 12.0;
const LINE_HEIGHT: f64 = 15.0;
const WIDEST: f64 = 230.0;
/// The distances from its point at which a label is tried. All but the first get a leader line.
const GAPS: [f64; 4] = [8.0, 20.0, 34.0, 50.0];

pub(crate) fn draw(out: &mut String, labels: &[(Xy, String)], frame: &Frame) {
    let labels = spread(labels.iter().map(|(at, text)| (frame.project(*at), &**text)).collect());
    let mut room = Room {
        panel: Bounds { min: [3.0; 2], max: frame.size.map(|side| side - 3.0) },
        taken: labels.iter().map(|label| around(label.0, [4.5; 2])).collect(),
        leaders: Vec::new(),
    };
    for (at, text) in labels {
        let text = Text::fit(text, FONT_SIZE, WIDEST);
        let Some(spot) = room.claim(at, text.width) else { continue };
        if let Some([[x1, y1], [x2, y2]]) = spot.leader {
            emit!(
                out,
                r##"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="#57606a" stroke-width=".7"/>"##
            );
        }
        // Anchored at the side of the point, so that a narrower font stays next to it.
        let (x, anchor) = match spot.side {
            1.0 => (spot.area.min[0], "start"),
            -1.0 => (spot.area.max[0], "end"),
            _ => (spot.area.min[0].midpoint(spot.area.max[0]), "middle"),
        };
        let (y, markup) = (spot.area.max[1] - 3.5, text.markup);
        emit!(
            out,
            r##"<text class="label" x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="#1f2328" stroke="#fff" stroke-width="3" stroke-opacity=".9" paint-order="stroke">{markup}</text>"##
        );
    }
}

/// Keeps the first label in each cell of a grid just coarse enough to leave few.
fn spread(mut labels: Vec<(Xy, &str)>) -> Vec<(Xy, &str)> {
    let mut cell = 4.0;
    while labels.len() > MOST {
        let mut seen = HashSet::new();
        labels.retain(|(at, _)| seen.insert(at.map(|pixel| (pixel / cell) as i32)));
        cell *= 2.0;
    }
    labels
}

fn around(centre: Xy, half: Xy) -> Bounds {
    Bounds { min: [0, 1].map(|a| centre[a] - half[a]), max: [0, 1].map(|a| centre[a] + half[a]) }
}

struct Spot {
    area: Bounds,
    /// 1 to the right of the point, -1 to its left, 0 above or below.
    side: f64,
    leader: Option<[Xy; 2]>,
}

struct Room {
    panel: Bounds,
    taken: Vec<Bounds>,
    leaders: Vec<[Xy; 2]>,
}

impl Room {
    /// Takes the best free spot: near the point, and away from the middle, where the data is.
    fn claim(&mut self, at: Xy, width: f64) -> Option<Spot> {
        let outward = [0, 1].map(|axis| 2.0 * at[axis] / self.panel.max[axis] - 1.0);
        let outward = outward[1].atan2(outward[0]);
        let half = [width / 2.0, LINE_HEIGHT / 2.0];
        let mut spots = Vec::new();
        for gap in GAPS {
            for angle in (0..16).map(|turn| f64::from(turn) * PI / 8.0) {
                let direction = [angle.cos(), angle.sin()];
                let along = |reach: f64| [0, 1].map(|axis| at[axis] + direction[axis] * reach);
                let side = direction.map(|part| if part.abs() < 0.1 { 0.0 } else { part.signum() });
                let area = around([0, 1].map(|a| along(gap)[a] + side[a] * half[a]), half);
                let leader = (gap > GAPS[0]).then(|| [along(5.0), along(gap - 1.0)]);
                let cost = gap - 16.0 * (angle - outward).cos();
                spots.push((cost, Spot { area, side: side[0], leader }));
            }
        }
        spots.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (_, spot) = spots.into_iter().find(|(_, spot)| self.is_free(spot))?;
        self.taken.push(spot.area);
        self.leaders.extend(spot.leader);
        Some(spot)
    }

    fn is_free(&self, spot: &Spot) -> bool {
        let is_label = |area: &&Bounds| area.max[1] - area.min[1] > FONT_SIZE;
        let crosses_label = |leader| self.taken.iter().filter(is_label).any(|a| crosses(leader, a));
        self.panel.contains(&spot.area)
            && !self.taken.iter().any(|area| area.overlaps(&spot.area))
            && !self.leaders.iter().any(|&leader| crosses(leader, &spot.area))
            && !spot.leader.is_some_and(crosses_label)
    }
}

/// Leaders are short, so a few probes along one cannot step over a line of text.
fn crosses([from, to]: [Xy; 2], area: &Bounds) -> bool {
    (0..=12).any(|step| {
        let probe = [0, 1].map(|a| from[a] + (to[a] - from[a]) * f64::from(step) / 12.0);
        area.overlaps(&around(probe, [0.5; 2]))
    })
}

#[test]
fn crowded_labels_neither_overlap_nor_leave_the_panel() {
    let panel = Bounds { min: [0.0; 2], max: [400.0, 300.0] };
    let mut room = Room { panel, taken: Vec::new(), leaders: Vec::new() };
    let areas: Vec<_> = (0..40)
        .filter_map(|i| room.claim([390.0 - f64::from(i) * 5.0, 10.0 + f64::from(i)], 90.0))
        .map(|spot| spot.area)
        .collect();
    assert!((6..40).contains(&areas.len()), "{} placed", areas.len());
    for (i, area) in areas.iter().enumerate() {
        assert!(panel.contains(area));
        assert!(!areas[..i].iter().any(|other| other.overlaps(area)));
    }
}
