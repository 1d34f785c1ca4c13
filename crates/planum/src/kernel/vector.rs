//! Vectors and their arithmetic.

use std::ops::{Add, Mul, Neg, Sub};

use super::coord::Coord;
use super::float::hypot;
use super::point::{Point, finite_points};
use crate::{Error, Result};

/// A displacement in the plane, or a complex number `x + yi`.
///
/// Its methods are exact for integers, and round each result once for floats. They fail with
/// [`Error::NonFinite`] on NaN or infinity, and with [`Error::Overflow`] if the result does not fit
/// the type. Float vectors and points also have `+`, `-` and `*`, which are plain IEEE arithmetic.
///
/// ```
/// # use planum::{Error, Point, Vector};
/// assert_eq!(Point::new(1.0, 1.0) + Vector::new(1.0, 2.0) * 2.0, Point::new(3.0, 5.0));
/// assert_eq!(Vector::new(i32::MAX, 0).try_add(Vector::new(1, 0)), Err(Error::Overflow));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Vector<T> {
    /// The part to the right.
    pub x: T,
    /// The part upwards.
    pub y: T,
}

impl<T> Vector<T> {
    /// The vector `(x, y)`.
    ///
    /// ```
    /// assert_eq!(planum::Vector::new(3, 4).length(), Ok(5.0));
    /// ```
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }
}

impl<T: Coord> Vector<T> {
    /// The point this far from the origin.
    ///
    /// ```
    /// assert_eq!(planum::Vector::new(1, 2).to_point(), planum::Point::new(1, 2));
    /// ```
    pub fn to_point(self) -> Point<T> {
        Point::new(self.x, self.y)
    }

    /// The sum.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).try_add(Vector::new(1, 2)), Ok(Vector::new(5, 4)));
    /// ```
    pub fn try_add(self, other: Self) -> Result<Self> {
        let [a, b] = finite([self, other])?;
        Self::fitting(a.x.sum(b.x), a.y.sum(b.y))
    }

    /// The difference.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).try_sub(Vector::new(1, 2)), Ok(Vector::new(3, 0)));
    /// ```
    pub fn try_sub(self, other: Self) -> Result<Self> {
        let [a, b] = finite([self, other])?;
        Self::fitting(a.x.difference(b.x), a.y.difference(b.y))
    }

    /// This vector times `factor`.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).scale(-2), Ok(Vector::new(-8, -4)));
    /// ```
    pub fn scale(self, factor: T) -> Result<Self> {
        finite([self, Self::new(factor, factor)])?;
        Self::fitting(self.x.product(factor), self.y.product(factor))
    }

    /// The dot product.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).dot(Vector::new(1, 2)), Ok(8));
    /// ```
    pub fn dot(self, other: Self) -> Result<T> {
        let [a, b] = finite([self, other])?;
        T::two_products([a.x, b.x, a.y, b.y], false).ok_or(Error::Overflow)
    }

    /// The cross product: positive if `other` points to the left of this vector. A tiny float
    /// product can round to zero, so decide turns with [`orient`](crate::orient).
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).cross(Vector::new(1, 2)), Ok(6));
    /// ```
    pub fn cross(self, other: Self) -> Result<T> {
        let [a, b] = finite([self, other])?;
        T::two_products([a.x, b.y, a.y, b.x], true).ok_or(Error::Overflow)
    }

    /// This vector turned a quarter counter-clockwise: `(-y, x)`.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).perpendicular(), Ok(Vector::new(-2, 4)));
    /// ```
    pub fn perpendicular(self) -> Result<Self> {
        self.conjugate().map(|mirrored| Self::new(mirrored.y, mirrored.x))
    }

    /// The complex conjugate: `(x, -y)`.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).conjugate(), Ok(Vector::new(4, -2)));
    /// ```
    pub fn conjugate(self) -> Result<Self> {
        finite([self])?;
        Self::fitting(Some(self.x), T::default().difference(self.y))
    }

    /// The product as complex numbers: lengths multiply and angles add.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::new(4, 2).complex_product(Vector::new(1, 2)), Ok(Vector::new(0, 10)));
    /// ```
    pub fn complex_product(self, other: Self) -> Result<Self> {
        let [a, b] = finite([self, other])?;
        let real = T::two_products([a.x, b.x, a.y, b.y], true);
        Self::fitting(real, T::two_products([a.x, b.y, a.y, b.x], false))
    }

    /// The Euclidean length, within 4 ulps; infinite past the range of `f64`.
    ///
    /// ```
    /// assert_eq!(planum::Vector::new(3, -4).length(), Ok(5.0));
    /// ```
    pub fn length(self) -> Result<f64> {
        let [Point { x, y }] = finite([self])?.map(Point::to_f64);
        Ok(hypot(x, y))
    }

    /// The angle from the x axis, counter-clockwise, in radians above -π and up to π; 0 for the
    /// zero vector. To order directions exactly, use [`compare_angles`](crate::compare_angles).
    ///
    /// ```
    /// assert!((planum::Vector::new(4, 2).angle()? - 0.463648).abs() < 1e-6);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn angle(self) -> Result<f64> {
        let [Point { x, y }] = finite([self])?.map(Point::to_f64);
        // Adding zero turns -0.0 into 0.0.
        Ok(libm::atan2(y + 0.0, x + 0.0))
    }

    /// The [length](Self::length) and the [angle](Self::angle).
    ///
    /// ```
    /// assert_eq!(planum::Vector::new(-2, 0).to_polar(), Ok((2.0, std::f64::consts::PI)));
    /// ```
    pub fn to_polar(self) -> Result<(f64, f64)> {
        Ok((self.length()?, self.angle()?))
    }

    /// This vector turned counter-clockwise by `angle` radians, to within 4 ulps of its length.
    ///
    /// ```
    /// let turned = planum::Vector::new(4, 2).rotate(0.5)?;
    /// assert!((turned.angle()? - 0.963648).abs() < 1e-6);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn rotate(self, angle: f64) -> Result<Vector<f64>> {
        let (sin, cos) = libm::sincos(angle);
        self.to_point().to_f64().to_vector().complex_product(Vector::new(cos, sin))
    }

    pub(super) fn fitting(x: Option<T>, y: Option<T>) -> Result<Self> {
        x.zip(y).map(Self::from).ok_or(Error::Overflow)
    }
}

impl Vector<f64> {
    /// The vector with this length, at `angle` radians from the x axis.
    ///
    /// ```
    /// # use planum::Vector;
    /// assert_eq!(Vector::from_polar(2.0, 0.0), Ok(Vector::new(2.0, 0.0)));
    /// ```
    pub fn from_polar(length: f64, angle: f64) -> Result<Self> {
        Self::new(length, 0.0).rotate(angle)
    }
}

fn finite<T: Coord, const N: usize>(vectors: [Vector<T>; N]) -> Result<[Point<T>; N]> {
    finite_points(vectors.map(Vector::to_point))
}

impl<T> From<[T; 2]> for Vector<T> {
    fn from([x, y]: [T; 2]) -> Self {
        Self::new(x, y)
    }
}

impl<T> From<(T, T)> for Vector<T> {
    fn from((x, y): (T, T)) -> Self {
        Self::new(x, y)
    }
}

macro_rules! by_coordinate {
    ($trait:ident $method:ident: $left:ident, $right:ident => $output:ident; $float:ty) => {
        impl $trait<$right<$float>> for $left<$float> {
            type Output = $output<$float>;

            #[inline]
            fn $method(self, other: $right<$float>) -> Self::Output {
                $output::new(self.x.$method(other.x), self.y.$method(other.y))
            }
        }
    };
}

macro_rules! operators {
    ($float:ty) => {
        by_coordinate!(Add add: Vector, Vector => Vector; $float);
        by_coordinate!(Sub sub: Vector, Vector => Vector; $float);
        by_coordinate!(Add add: Point, Vector => Point; $float);
        by_coordinate!(Sub sub: Point, Vector => Point; $float);
        by_coordinate!(Sub sub: Point, Point => Vector; $float);

        impl Mul<$float> for Vector<$float> {
            type Output = Self;

            #[inline]
            fn mul(self, factor: $float) -> Self {
                Self::new(self.x * factor, self.y * factor)
            }
        }

        impl Neg for Vector<$float> {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                Self::new(-self.x, -self.y)
            }
        }
    };
}

operators!(f32);
operators!(f64);
