//! Finds room for labels.

use std::collections::HashSet;
use std::f64::consts::TAU;

use crate::bounds::Bounds;
use crate::frame::Frame;
use crate::raster::Raster;
use crate::text::Text;
use crate::{Plot, Xy, emit};

const MOST: usize = 40;
const FONT_SIZE: f64 = 12.0;
const LINE_HEIGHT: f64 = 15.0;
const WIDEST: f64 = 230.0;
/// The distances from its point at which a label is tried. All but the first get a leader line.
const GAPS: [f64; 8] = [8.0, 18.0, 28.0, 40.0, 54.0, 68.0, 84.0, 100.0];
const DIRECTIONS: u32 = 24;
/// Costs count in pixels of distance from the point. This is the cost of leaving a label out.
const DROPPED: f64 = 400.0;
const ROUNDS: usize = 40;
/// Larger layers of lines are everywhere, so labels do not try to avoid them.
const AVOIDED: u64 = 20_000;

pub(crate) fn draw(out: &mut String, plot: &Plot, frame: &Frame) {
    let labels = spread(plot.labels.iter().map(|(at, text)| (frame.project(*at), &**text)));
    if labels.is_empty() {
        return;
    }
    let mut ink = Raster::new(frame);
    for layer in &plot.layers {
        if layer.shape.is_points() || layer.shape.size() <= AVOIDED {
            ink.paint(&layer.shape, frame);
        }
    }
    let points: Vec<Xy> = labels.iter().map(|label| label.0).collect();
    let texts: Vec<Text> =
        labels.iter().map(|label| Text::fit(label.1, FONT_SIZE, WIDEST)).collect();
    let choices: Vec<Vec<Spot>> = (points.iter().zip(&texts))
        .map(|(&at, text)| spots(at, text.width, &points, frame.size, |area| ink.covered(area)))
        .collect();
    for (index, spot) in arrange(&choices) {
        write(out, spot, &texts[index]);
    }
}

fn write(out: &mut String, spot: &Spot, text: &Text) {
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
    let (y, markup) = (spot.area.max[1] - 3.5, &text.markup);
    emit!(
        out,
        r##"<text class="label" x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="#1f2328" stroke="#fff" stroke-width="3" stroke-opacity=".9" paint-order="stroke">{markup}</text>"##
    );
}

/// Keeps the first label in each cell of a grid just coarse enough to leave few.
fn spread<'a>(labels: impl Iterator<Item = (Xy, &'a str)>) -> Vec<(Xy, &'a str)> {
    let mut labels: Vec<_> = labels.collect();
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
    cost: f64,
}

/// The places for one label, best first: near its point, off the geometry, away from the middle.
fn spots(
    at: Xy,
    width: f64,
    points: &[Xy],
    panel: Xy,
    ink: impl Fn(&Bounds) -> usize,
) -> Vec<Spot> {
    let inside = Bounds { min: [3.0; 2], max: panel.map(|side| side - 3.0) };
    let outward = (at[1] / panel[1] - 0.5).atan2(at[0] / panel[0] - 0.5);
    let half = [width / 2.0, LINE_HEIGHT / 2.0];
    let mut spots = Vec::new();
    for gap in GAPS {
        for angle in (0..DIRECTIONS).map(|turn| f64::from(turn) * TAU / f64::from(DIRECTIONS)) {
            let direction = [angle.cos(), angle.sin()];
            let along = |reach: f64| [0, 1].map(|axis| at[axis] + direction[axis] * reach);
            let level = |part: f64, flat: f64| if part.abs() < flat { 0.0 } else { part.signum() };
            let side = [level(direction[0], 0.1), level(direction[1], 0.6)];
            let area = around([0, 1].map(|axis| along(gap)[axis] + side[axis] * half[axis]), half);
            let leader = (gap > GAPS[0]).then(|| [along(5.0), along(gap - 2.0)]);
            // Beside another labelled point, a label would seem to be that point's.
            let misleads = |&other: &Xy| {
                area.overlaps(&around(other, [10.0; 2]))
                    || leader.is_some_and(|leader| enters(leader, &around(other, [2.5; 2])))
            };
            if inside.contains(&area) && !points.iter().filter(|&&other| other != at).any(misleads)
            {
                let cost = gap + 6.0 * (ink(&area) as f64).sqrt().min(15.0)
                    - 8.0 * (angle - outward).cos();
                spots.push(Spot { area, side: side[0], leader, cost });
            }
        }
    }
    spots.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    spots
}

/// Gives each label in turn its best free spot. In each further round, those that have fared
/// worst so far choose first; the cheapest round wins.
fn arrange(choices: &[Vec<Spot>]) -> Vec<(usize, &Spot)> {
    let mut order: Vec<usize> = (0..choices.len()).collect();
    let mut regret = vec![0.0; choices.len()];
    let mut best = (f64::INFINITY, Vec::new());
    for _ in 0..ROUNDS {
        let (mut total, mut placed) = (0.0, Vec::<(usize, &Spot)>::new());
        for &index in &order {
            let is_free = |spot: &&Spot| !placed.iter().any(|(_, other)| clash(spot, other));
            let spot = choices[index].iter().find(is_free);
            let cost = spot.map_or(DROPPED, |spot| spot.cost - choices[index][0].cost);
            regret[index] += cost;
            total += cost;
            placed.extend(spot.map(|spot| (index, spot)));
        }
        if total < best.0 {
            best = (total, placed);
        }
        order.sort_by(|&a, &b| regret[b].total_cmp(&regret[a]));
    }
    best.1.sort_by_key(|placed| placed.0);
    best.1
}

fn clash(a: &Spot, b: &Spot) -> bool {
    let straddles = |line, [from, to]: [Xy; 2]| is_left(line, from) != is_left(line, to);
    a.area.overlaps(&b.area)
        || a.leader.is_some_and(|leader| enters(leader, &b.area))
        || b.leader.is_some_and(|leader| enters(leader, &a.area))
        || a.leader.zip(b.leader).is_some_and(|(a, b)| straddles(a, b) && straddles(b, a))
}

fn is_left([from, to]: [Xy; 2], point: Xy) -> bool {
    (to[0] - from[0]) * (point[1] - from[1]) > (to[1] - from[1]) * (point[0] - from[0])
}

fn enters(segment: [Xy; 2], area: &Bounds) -> bool {
    let Bounds { min, max } = *area;
    let others = [max, [min[0], max[1]], [max[0], min[1]]];
    Bounds::of(segment).overlaps(area)
        && others.iter().any(|&corner| is_left(segment, corner) != is_left(segment, min))
}

#[test]
fn crowded_labels_neither_overlap_nor_leave_the_panel() {
    let panel = Bounds { min: [0.0; 2], max: [400.0, 300.0] };
    let points: Vec<Xy> = (0..40).map(f64::from).map(|i| [390.0 - i * 5.0, 10.0 + i]).collect();
    let choices: Vec<_> =
        points.iter().map(|&at| spots(at, 90.0, &points, panel.max, |_| 0)).collect();
    let placed = arrange(&choices);
    assert!((6..40).contains(&placed.len()), "{} placed", placed.len());
    for (i, (_, spot)) in placed.iter().enumerate() {
        assert!(panel.contains(&spot.area));
        assert!(!placed[..i].iter().any(|(_, other)| other.area.overlaps(&spot.area)));
    }
}
