//! Jump point search (Harabor and Grastien, 2011) with the jumps measured beforehand.

use super::{Cell, Grid};

/// The straight directions, then the diagonals: `4 + k` lies between `k` and `(k + 1) % 4`.
const DIRECTIONS: [[isize; 2]; 8] =
    [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];

/// For each direction, the steps to the next jump point, or else minus the steps that are possible.
pub(super) type Jumps = [i16; 8];

#[inline(always)]
fn advance(cell: Cell, direction: usize, steps: usize) -> Cell {
    [0, 1].map(|axis| cell[axis].wrapping_add_signed(DIRECTIONS[direction][axis] * steps as isize))
}

impl Grid {
    #[inline]
    pub(super) fn neighbour(&self, index: usize, direction: usize) -> usize {
        let [dx, dy] = DIRECTIONS[direction];
        index.wrapping_add_signed(dx + dy * self.stride() as isize)
    }

    #[inline]
    fn can_step(&self, index: usize, direction: usize) -> bool {
        let free = |direction| self.free[self.neighbour(index, direction)];
        free(direction) & (direction < 4 || free(direction - 4) & free((direction + 1) % 4))
    }

    /// Whether a straight move to `index` has a forced neighbour on `side`, where a wall has just
    /// ended.
    #[inline]
    fn has_forced_neighbour(&self, index: usize, direction: usize, side: usize) -> bool {
        let beside = self.neighbour(index, side);
        self.free[beside] & !self.free[self.neighbour(beside, (direction + 2) % 4)]
    }

    pub(super) fn measure_jumps(&self) -> Vec<Jumps> {
        let mut jumps = vec![[0; 8]; self.free.len()];
        // Each entry needs those of the next cell in its direction.
        let free = || (0..self.free.len()).filter(|&index| self.free[index]);
        free().for_each(|index| self.measure(&mut jumps, index, [2, 3]));
        free().rev().for_each(|index| self.measure(&mut jumps, index, [0, 1, 4, 5]));
        free().for_each(|index| self.measure(&mut jumps, index, [6, 7]));
        jumps
    }

    #[inline(always)]
    fn measure<const N: usize>(&self, jumps: &mut [Jumps], index: usize, directions: [usize; N]) {
        for direction in directions {
            if !self.can_step(index, direction) {
                continue;
            }
            let next = self.neighbour(index, direction);
            let left = (direction + 1) % 4;
            let stops = if direction < 4 {
                self.has_forced_neighbour(next, direction, left)
                    || self.has_forced_neighbour(next, direction, (left + 2) % 4)
            } else {
                jumps[next][direction - 4] > 0 || jumps[next][left] > 0
            };
            // A jump too long for the table is cut in two; an extra stop does no harm.
            jumps[index][direction] = match jumps[next][direction] {
                onward if stops || onward.abs() == i16::MAX => 1,
                onward @ 1.. => onward + 1,
                onward => onward - 1,
            };
        }
    }

    /// Writes the neighbours that a step from `cell` can reach, and counts them.
    #[inline]
    pub(super) fn step_from(&self, cell: Cell, found: &mut Vec<Cell>) -> usize {
        found.resize(DIRECTIONS.len(), cell);
        (0..DIRECTIONS.len()).fold(0, |count, direction| {
            found[count] = advance(cell, direction, 1);
            count + usize::from(self.can_step(self.index(cell), direction))
        })
    }

    /// Writes the jump points that follow `cell`, and counts them. Each is reached by diagonal steps, then
    /// straight ones, so the cells where a diagonal turns never enter the queue.
    #[inline(always)]
    pub(super) fn jump_from(
        &self,
        cell: Cell,
        parent: Cell,
        goal: Cell,
        found: &mut Vec<Cell>,
    ) -> usize {
        let (directions, mut count) = (self.onward_directions(cell, parent), 0);
        let mut add = |(next, is_wanted): (Cell, bool)| {
            if count == found.len() {
                found.push(next);
            }
            found[count] = next;
            count += usize::from(is_wanted);
        };
        for direction in 0..4 {
            let (next, is_jump_point) = self.jump_straight(cell, direction, goal);
            add((next, is_jump_point & (directions >> direction & 1 == 1)));
        }
        let mut diagonals = directions >> 4;
        while diagonals != 0 {
            let (side, mut at) = (diagonals.trailing_zeros() as usize % 4, cell);
            diagonals &= diagonals - 1;
            while let Some(turn) = self.next_turn(at, 4 + side, goal) {
                if turn == goal {
                    add((goal, true));
                    break;
                }
                add(self.jump_straight(turn, side, goal));
                add(self.jump_straight(turn, (side + 1) % 4, goal));
                at = turn;
            }
        }
        count
    }

    /// A bit for each direction in which a shortest path from `parent` may need to go on.
    #[inline(always)]
    fn onward_directions(&self, cell: Cell, parent: Cell) -> u8 {
        if cell == parent {
            return u8::MAX;
        }
        let axis = usize::from(cell[1].abs_diff(parent[1]) > cell[0].abs_diff(parent[0]));
        let ahead = axis + 2 * usize::from(cell[axis] < parent[axis]);
        let [left, right] = [(ahead + 1) % 4, (ahead + 3) % 4];
        let turn = |side: usize, diagonal: usize| {
            u8::from(self.has_forced_neighbour(self.index(cell), ahead, side))
                * ((1 << side) | (16 << diagonal))
        };
        (1 << ahead) | turn(left, ahead) | turn(right, right)
    }

    /// Where a straight jump ends, and whether that is a jump point or the goal.
    #[inline(always)]
    fn jump_straight(&self, cell: Cell, direction: usize, goal: Cell) -> (Cell, bool) {
        let jump = self.jumps[self.index(cell)][direction];
        if goal[0] == cell[0] || goal[1] == cell[1] {
            let along = direction % 2;
            let to_goal =
                (goal[along] as isize - cell[along] as isize) * DIRECTIONS[direction][along];
            if (1..=jump.abs() as isize).contains(&to_goal) {
                return (goal, true);
            }
        }
        (advance(cell, direction, jump.unsigned_abs().into()), jump > 0)
    }

    /// The next cell of a diagonal in the row or column of a jump point or the goal.
    #[inline(always)]
    fn next_turn(&self, cell: Cell, direction: usize, goal: Cell) -> Option<Cell> {
        let jump = self.jumps[self.index(cell)][direction];
        let ahead =
            |axis: usize| (goal[axis] as isize - cell[axis] as isize) * DIRECTIONS[direction][axis];
        let to_goal = ahead(0).min(ahead(1));
        // One comparison, which seldom holds.
        let meets_goal = (to_goal - 1).cast_unsigned() < jump.unsigned_abs().into();
        let steps = if meets_goal { to_goal } else { jump.into() };
        (steps > 0).then(|| advance(cell, direction, steps as usize))
    }
}
