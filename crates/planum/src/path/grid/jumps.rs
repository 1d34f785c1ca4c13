//! Jump point search (Harabor and Grastien, 2011) with the jumps measured beforehand.

use super::{Cell, Grid};

/// The straight directions, then the diagonals: `4 + k` lies between `k` and `(k + 1) % 4`.
pub(super) const DIRECTIONS: [[isize; 2]; 8] =
    [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];

/// For each direction, the steps to the next jump point, or else minus the steps that are possible.
pub(super) type Jumps = [i16; 8];

pub(super) fn advance(cell: Cell, direction: usize, steps: usize) -> Cell {
    [0, 1].map(|axis| cell[axis].wrapping_add_signed(DIRECTIONS[direction][axis] * steps as isize))
}

impl Grid {
    #[inline]
    fn neighbour(&self, index: usize, direction: usize) -> usize {
        let [dx, dy] = DIRECTIONS[direction];
        index.wrapping_add_signed(dx + dy * self.stride() as isize)
    }

    #[inline]
    pub(super) fn can_step(&self, index: usize, direction: usize) -> bool {
        let free = |direction| self.free[self.neighbour(index, direction)];
        free(direction) && (direction < 4 || free(direction - 4) && free((direction + 1) % 4))
    }

    /// Whether a straight move to `index` has a forced neighbour on `side`, where a wall has just
    /// ended.
    #[inline]
    fn has_forced_neighbour(&self, index: usize, direction: usize, side: usize) -> bool {
        let beside = self.neighbour(index, side);
        self.free[beside] && !self.free[self.neighbour(beside, (direction + 2) % 4)]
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

    /// Visits the jump points that follow `cell`. Each is reached by diagonal steps, then
    /// straight ones, so the cells where a diagonal turns never enter the queue.
    #[inline]
    pub(super) fn jump_from(
        &self,
        cell: Cell,
        parent: Cell,
        goal: Cell,
        mut visit: impl FnMut(Cell),
    ) {
        let mut directions = self.onward_directions(cell, parent);
        while directions != 0 {
            let direction = directions.trailing_zeros() as usize;
            directions &= directions - 1;
            if direction < 4 {
                self.jump_straight(cell, direction, goal, &mut visit);
                continue;
            }
            let mut at = cell;
            while let Some(turn) = self.next_turn(at, direction, goal) {
                if turn == goal {
                    visit(goal);
                    break;
                }
                self.jump_straight(turn, direction - 4, goal, &mut visit);
                self.jump_straight(turn, (direction + 1) % 4, goal, &mut visit);
                at = turn;
            }
        }
    }

    /// A bit for each direction in which a shortest path from `parent` may need to go on.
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

    #[inline(always)]
    fn jump_straight(
        &self,
        cell: Cell,
        direction: usize,
        goal: Cell,
        visit: &mut impl FnMut(Cell),
    ) {
        let jump = self.jumps[self.index(cell)][direction];
        let (along, across) = (direction % 2, 1 - direction % 2);
        let to_goal = (goal[along] as isize - cell[along] as isize) * DIRECTIONS[direction][along];
        if goal[across] == cell[across] && (1..=jump.abs() as isize).contains(&to_goal) {
            visit(goal);
        } else if jump > 0 {
            visit(advance(cell, direction, jump as usize));
        }
    }

    /// The next cell of a diagonal in the row or column of a jump point or the goal.
    #[inline(always)]
    fn next_turn(&self, cell: Cell, direction: usize, goal: Cell) -> Option<Cell> {
        let jump = self.jumps[self.index(cell)][direction];
        let ahead =
            |axis: usize| (goal[axis] as isize - cell[axis] as isize) * DIRECTIONS[direction][axis];
        let to_goal = ahead(0).min(ahead(1));
        let steps =
            if (1..=jump.abs() as isize).contains(&to_goal) { to_goal } else { jump.into() };
        (steps > 0).then(|| advance(cell, direction, steps as usize))
    }
}
