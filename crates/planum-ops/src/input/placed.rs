//! Tables and layers as inputs whose coordinate system can change.

use super::{Layer, Table, Unit, Written};
use crate::earth::{Change, Placed, Space};
use crate::{Error, Result};

fn check_unit(unit: Unit) -> Result<()> {
    if unit == Unit::default() {
        return Ok(());
    }
    Err(Error::Usage("--decimal cannot be kept through a change of coordinate system".to_owned()))
}

/// Changes the places of rows. In a row of eight, the last two pairs are velocities, which go by how
/// a short step along them changes.
pub(crate) fn change_rows<const N: usize>(
    rows: &[[f64; N]],
    change: Change,
) -> Result<Vec<[f64; N]>> {
    let mut pairs = rows.as_flattened().as_chunks().0.to_vec();
    if N != 8 {
        return Ok(change(&pairs)?.as_flattened().as_chunks().0.to_vec());
    }
    let time = |[x, y]: [f64; 2], [vx, vy]: [f64; 2]| {
        Some(1e-7 * x.hypot(y).max(10.0) / vx.hypot(vy))
            .filter(|time| time.is_normal())
            .unwrap_or(1.0)
    };
    let mut times = Vec::new();
    for (row, end) in (0..pairs.len()).step_by(4).flat_map(|row| [(row, 0), (row, 1)]) {
        let (place, velocity) = (pairs[row + end], pairs[row + end + 2]);
        times.push(time(place, velocity));
        pairs[row + end + 2] =
            [0, 1].map(|axis| place[axis] + velocity[axis] * time(place, velocity));
    }
    let mut pairs = change(&pairs)?;
    for (at, time) in times.into_iter().enumerate() {
        let place = at / 2 * 4 + at % 2;
        pairs[place + 2] = [0, 1].map(|axis| (pairs[place + 2][axis] - pairs[place][axis]) / time);
    }
    Ok(pairs.as_flattened().as_chunks().0.to_vec())
}

impl<const N: usize> Placed for Table<'_, N> {
    fn name(&self) -> &str {
        &self.name
    }

    fn space(&mut self) -> &mut Space {
        &mut self.space
    }

    fn each_place(&self, visit: &mut dyn FnMut([f64; 2])) {
        let unit = self.unit();
        with_rows!(self.array(), |rows| for row in rows {
            row.as_chunks().0.iter().take(2).for_each(|place| visit(unit.drawn(place)));
        });
    }

    fn each_edge(&self, visit: &mut dyn FnMut([[f64; 2]; 2])) {
        (0..self.len())
            .filter(|_| N > 2)
            .for_each(|row| visit([0, 1].map(|end| self.point(row, end).nearest())));
    }

    fn change(&mut self, change: Change) -> Result<()> {
        check_unit(self.unit())?;
        self.moved = Some(change_rows(&self.places()?, change)?);
        Ok(())
    }
}

impl Placed for Layer {
    fn name(&self) -> &str {
        &self.name
    }

    fn space(&mut self) -> &mut Space {
        &mut self.space
    }

    fn each_place(&self, visit: &mut dyn FnMut([f64; 2])) {
        with_shapes!(self.shapes(), |all| all
            .vertices()
            .iter()
            .for_each(|vertex| visit(self.unit().drawn(vertex))));
    }

    fn each_edge(&self, visit: &mut dyn FnMut([[f64; 2]; 2])) {
        with_shapes!(self.shapes(), |all| for shape in all.iter() {
            shape
                .edges()
                .for_each(|edge| visit(edge.map(|end| Written::nearest(self.unit().written(end)))));
        });
    }

    fn change(&mut self, change: Change) -> Result<()> {
        check_unit(self.unit())?;
        let shapes = self.floats()?;
        let mut changed = change(shapes.vertices())?.into_iter();
        *self = self.with_shapes(shapes.map(|own| changed.next().unwrap_or(own))?);
        Ok(())
    }
}
