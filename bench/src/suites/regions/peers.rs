//! i_overlay, polyclip and Clipper2. Those that take whole numbers get 40 bits, with the scaling on their clock.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clipper2::{Clipper, EndType, JoinType, One, Paths};
use i_overlay::core::{fill_rule::FillRule, overlay_rule::OverlayRule};
use i_overlay::float::overlay::FloatOverlay;
use planum::geometry::{Builder, GeometryType};
use planum::{BoundingBox, Geometries, polygon};
use polyclip::{ArcTol, Boolean, EndCap, Join, Op, Ring, Side};

use super::{BUFFERS, OVERLAYS, Task, Work, read, summary};
use crate::peer::Report;
use crate::timing::Timer;

type Chains = Vec<Vec<[f64; 2]>>;
type Polygons = Vec<Chains>;

/// To whole numbers about a centre, by a power of two.
#[derive(Clone, Copy)]
struct Scale {
    centre: [f64; 2],
    factor: f64,
}

impl Scale {
    fn up(self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|k| ((point[k] - self.centre[k]) * self.factor).round())
    }

    fn down(self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|k| point[k] / self.factor + self.centre[k])
    }
}

pub fn run(algorithm: &str, timer: Timer, paths: &[PathBuf]) -> Result<Report> {
    let [peer, name, ..] = algorithm.split(':').collect::<Vec<_>>()[..] else {
        bail!("no task in {algorithm}")
    };
    let task =
        OVERLAYS.iter().chain(BUFFERS).find(|task| task.name == name).context("no such task")?;
    let inputs = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    let all = BoundingBox::of(&inputs.iter().flat_map(Geometries::vertices).collect::<Vec<_>>())?
        .context("no input")?;
    let (min, max) = (all.min(), all.max());
    let extent = (max.x - min.x).max(max.y - min.y) + 2.0 * task.distance;
    let scale = Scale {
        centre: [min.x.midpoint(max.x), min.y.midpoint(max.y)],
        factor: (39.0 - extent.log2().ceil()).exp2(),
    };

    let is_by_row = matches!(task.work, Work::Rows | Work::Buffer);
    let operand = |side: usize, job: usize| -> Chains {
        let shapes = inputs
            .get(side)
            .into_iter()
            .flat_map(
                |all| if is_by_row { vec![all.get(job)] } else { all.iter().map(Some).collect() },
            )
            .flatten();
        let open = |chain: &[[f64; 2]]| {
            chain[..chain.len() - usize::from(task.work != Work::BufferDissolved)].to_vec()
        };
        shapes.flat_map(|shape| shape.chains()).map(open).collect()
    };
    let jobs: Vec<_> = (0..if is_by_row { inputs[0].len() } else { 1 })
        .map(|job| [operand(0, job), operand(1, job)])
        .collect();
    let call = match peer {
        "i_overlay" => i_overlay,
        "polyclip" => polyclip,
        _ => clipper2,
    };
    let timed =
        timer.time(|| jobs.iter().map(|job| call(task, job, scale)).collect::<Result<Vec<_>>>());

    let (mut column, mut has_crossings) = (Builder::new(), false);
    for polygons in timed.answer? {
        column.push(GeometryType::MultiPolygon, &polygons)?;
        has_crossings |= peer == "Clipper2"
            && polygons.iter().flatten().any(|ring| polygon::is_simple(ring) != Ok(true));
    }
    let result = column.finish()?;
    let mut answer = summary(&inputs, &result);
    if peer == "Clipper2" {
        // Its rings are not nested, so each is judged alone.
        answer[0] = result
            .iter()
            .flat_map(|shape| shape.chains())
            .map(polygon::signed_ring_area)
            .sum::<Result<f64, _>>()?;
        answer[1] = has_crossings.into();
    }
    Ok(Report { seconds: timed.seconds, answer })
}

fn i_overlay(task: &Task, [a, b]: &[Chains; 2], _: Scale) -> Result<Polygons> {
    Ok(match task.work {
        Work::Dissolve => {
            FloatOverlay::with_subj(a).overlay(OverlayRule::Subject, FillRule::NonZero)
        }
        Work::Repair => FloatOverlay::with_subj(a).overlay(OverlayRule::Subject, FillRule::EvenOdd),
        Work::Xor => {
            FloatOverlay::with_subj_and_clip(a, b).overlay(OverlayRule::Xor, FillRule::NonZero)
        }
        _ => FloatOverlay::with_subj_and_clip(a, b)
            .overlay(OverlayRule::Intersect, FillRule::NonZero),
    })
}

fn polyclip(task: &Task, operands: &[Chains; 2], scale: Scale) -> Result<Polygons> {
    let points = |chain: &Vec<[f64; 2]>| -> Vec<_> {
        chain
            .iter()
            .map(|&point| scale.up(point))
            .map(|[x, y]| polyclip::Point::new(x as i64, y as i64))
            .collect()
    };
    let rings = |side: usize| -> Vec<Ring> {
        operands[side].iter().map(|chain| points(chain).into()).collect()
    };
    let (distance, non_zero) = ((task.distance * scale.factor) as i64, polyclip::FillRule::NonZero);
    let arcs = || ArcTol::new(distance / 200, Side::Inside);
    let made = match task.work {
        Work::Dissolve => polyclip::union_all(&rings(0), non_zero),
        Work::Repair => polyclip::union_all(&rings(0), polyclip::FillRule::EvenOdd),
        Work::Buffer => polyclip::offset(&rings(0), distance, Join::Round, arcs()),
        Work::BufferDissolved => {
            let lines: Vec<polyclip::Path> =
                operands[0].iter().map(|chain| points(chain).into()).collect();
            polyclip::offset_paths(&lines, distance, Join::Round, EndCap::Round, arcs())
        }
        work => {
            let op = if work == Work::Xor { Op::Xor } else { Op::Intersection };
            Boolean::new().subject(&rings(0), non_zero).clip(&rings(1), non_zero).op(op).execute()
        }
    }?;
    let ring = |ring: &Ring| {
        ring.iter().map(|point| scale.down([point.x as f64, point.y as f64])).collect()
    };
    Ok(made
        .iter()
        .map(|polygon| [&polygon.outer].into_iter().chain(&polygon.holes).map(ring).collect())
        .collect())
}

/// Its binding leaves the tolerance of arcs at the library's default.
fn clipper2(task: &Task, operands: &[Chains; 2], scale: Scale) -> Result<Polygons> {
    let [a, b]: [Paths<One>; 2] = operands.each_ref().map(|chains| {
        let scaled: Chains = chains
            .iter()
            .map(|chain| chain.iter().map(|&point| scale.up(point)).collect())
            .collect();
        scaled.into()
    });
    let (distance, non_zero) = (task.distance * scale.factor, clipper2::FillRule::NonZero);
    let both = |a, b| Clipper::new().add_subject(a).add_clip(b);
    let made: Paths<One> = match task.work {
        Work::Dissolve => both(a, b).union(non_zero)?,
        Work::Repair => both(a, b).union(clipper2::FillRule::EvenOdd)?,
        Work::Xor => both(a, b).xor(non_zero)?,
        Work::Buffer => clipper2::inflate(a, distance, JoinType::Round, EndType::Polygon, 2.0),
        Work::BufferDissolved => {
            clipper2::inflate(a, distance, JoinType::Round, EndType::Round, 2.0)
        }
        _ => both(a, b).intersect(non_zero)?,
    };
    Ok(made
        .iter()
        .map(|ring| vec![ring.iter().map(|point| scale.down([point.x(), point.y()])).collect()])
        .collect())
}
