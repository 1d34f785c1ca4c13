//! Nested arrays of numbers, in text already known to be valid JSON.

use super::Step;
use crate::base::error::quoted;
use crate::base::number::{self, Number};
use crate::model::draft::Draft;
use planum::geometry::GeometryType;

/// How many arrays enclose the first value that is not an array.
pub(crate) fn array_depth(text: &str) -> usize {
    let (mut depth, mut deepest) = (0usize, 0);
    for byte in text.bytes().take_while(|byte| b"[], \t\r\n".contains(byte)) {
        depth = depth + usize::from(byte == b'[') - usize::from(byte == b']');
        deepest = deepest.max(depth);
    }
    deepest
}

/// The text not yet read.
pub(crate) struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn eat(&mut self, mark: char) -> bool {
        self.0 = self.0.trim_ascii_start();
        self.0.strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn token(&self) -> &'a [u8] {
        let bytes = self.0.as_bytes();
        let end = bytes.iter().position(|&byte| byte == b',' || byte == b']' || byte <= b' ');
        &bytes[..end.unwrap_or(bytes.len())]
    }

    fn array(&mut self, mut item: impl FnMut(&mut Self) -> Step<'a>) -> Step<'a> {
        if !self.eat('[') {
            let found = quoted(self.token());
            return Err((
                self.0,
                format!("the coordinates nest too little: expected an array, but found {found}"),
            ));
        }
        while !self.eat(']') {
            item(self)?;
            self.eat(',');
        }
        Ok(())
    }

    /// The first `N` numbers of an array, and how many values it has. A next one that is not zero
    /// sets `has_z`.
    fn numbers<const N: usize>(
        &mut self,
        is_decimal: bool,
        has_z: &mut bool,
    ) -> Step<'a, ([Number; N], usize)> {
        let (mut numbers, mut count) = ([Number::Int(0); N], 0);
        self.array(|cursor| {
            if count < N
                && !is_decimal
                && let Some((number, length)) = number::parse_prefix(cursor.0.as_bytes())
            {
                (numbers[count], cursor.0) = (number, &cursor.0[length..]);
                count += 1;
                return Ok(());
            }
            let token = cursor.token();
            match token.first() {
                Some(b'[') => {
                    return Err((
                        cursor.0,
                        "the coordinates nest too deep: expected a number, but found an array"
                            .to_owned(),
                    ));
                }
                Some(b'"') => {
                    return Err((
                        cursor.0,
                        format!(
                            "the coordinate {} is text, not a number",
                            crate::base::text::decode(&token[..token.len().min(40)])
                        ),
                    ));
                }
                _ if count < N => {
                    numbers[count] =
                        number::parse_as(token, is_decimal).map_err(|cause| (cursor.0, cause))?
                }
                _ if token != b"null" => {
                    let further = number::parse(token).map_err(|cause| (cursor.0, cause))?;
                    *has_z |= count == N && further.to_f64() != 0.0;
                }
                _ => {}
            }
            cursor.0 = &cursor.0[token.len()..];
            count += 1;
            Ok(())
        })?;
        Ok((numbers, count))
    }

    /// An array of exactly `N` numbers.
    pub fn row<const N: usize>(&mut self, is_decimal: bool) -> Step<'a, [Number; N]> {
        match (self.0, self.numbers(is_decimal, &mut false)?) {
            (_, (numbers, count)) if count == N => Ok(numbers),
            (row, (_, count)) => {
                Err((row, format!("a row needs {N} numbers, but this has {count}")))
            }
        }
    }

    fn position(&mut self, draft: &mut Draft, may_be_empty: bool) -> Step<'a> {
        match (self.0, self.numbers(draft.is_decimal, &mut draft.has_z)?) {
            (_, (position, 2..)) => draft.push(position),
            (_, (_, 0)) if may_be_empty => {}
            (at, (_, count)) => {
                return Err((at, format!("a position needs 2 numbers, but this has {count}")));
            }
        }
        Ok(())
    }

    /// A point, a line or a polygon.
    fn part(&mut self, part_type: GeometryType, draft: &mut Draft) -> Step<'a> {
        match part_type {
            GeometryType::Point => self.position(draft, true),
            GeometryType::Polygon => self.array(|ring| {
                ring.array(|cursor| cursor.position(draft, false))?;
                draft.end_ring().map_err(|cause| (ring.0, cause))
            }),
            _ => self.array(|cursor| cursor.position(draft, false)),
        }?;
        draft.end_part();
        Ok(())
    }

    /// The coordinates of a geometry that is not a collection.
    pub fn geometry(&mut self, kind: GeometryType, draft: &mut Draft) -> Step<'a, GeometryType> {
        match kind.part_type() {
            part_type if part_type == kind => self.part(kind, draft),
            part_type => self.array(|cursor| cursor.part(part_type, draft)),
        }?;
        Ok(draft.end_member(kind))
    }
}
