//! ACL2's numbers: the complex rationals, of any size.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::{BigRational, Ratio};
use num_traits::{ToPrimitive, Zero};

type General = Complex<BigRational>;

/// Each number has one representation.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Number {
    /// Narrow enough that the sum or product of two fits in 64 bits.
    Small(Ratio<i32>),
    Other(Rc<General>),
}

impl Number {
    pub const ZERO: Self = Self::integer(0);

    pub const fn integer(value: i32) -> Self {
        Self::Small(Ratio::new_raw(value, 1))
    }

    /// From the spelling of a [`Sexp::Number`](crate::sexp::Sexp::Number).
    pub fn parse(text: &str) -> Option<Self> {
        let parts = text.strip_prefix("#c(").and_then(|rest| rest.strip_suffix(')')?.split_once(' '));
        let (real, imaginary) = parts.unwrap_or((text, "0"));
        Some(General::new(real.parse().ok()?, imaginary.parse().ok()?).into())
    }

    pub fn complex(real: &Self, imaginary: &Self) -> Self {
        General::new(real.general().re, imaginary.general().re).into()
    }

    pub fn is_rational(&self) -> bool {
        match self {
            Self::Small(_) => true,
            Self::Other(number) => number.im.is_zero(),
        }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Small(ratio) => ratio.is_integer(),
            Self::Other(number) => number.im.is_zero() && number.re.is_integer(),
        }
    }

    pub fn to_byte(&self) -> Option<u8> {
        match self {
            Self::Small(ratio) if ratio.is_integer() => ratio.numer().to_u8(),
            _ => None,
        }
    }

    /// The steps that an operation on this is counted as. Reducing a fraction takes quadratic time.
    pub fn cost(&self) -> u64 {
        let Self::Other(number) = self else { return 0 };
        let bits = |part: &BigRational| part.numer().bits() + part.denom().bits();
        let bits = bits(&number.re) + bits(&number.im);
        50 + bits + (bits / 32).pow(2)
    }

    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) if a.is_integer() && b.is_integer() => {
                Ratio::from(i64::from(*a.numer()) + i64::from(*b.numer())).into()
            }
            (Self::Small(a), Self::Small(b)) => (widened(a) + widened(b)).into(),
            _ => (self.general() + other.general()).into(),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => (widened(a) * widened(b)).into(),
            _ => (self.general() * other.general()).into(),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Small(ratio) => (-widened(ratio)).into(),
            Self::Other(_) => (-self.general()).into(),
        }
    }

    /// That of 0 is 0.
    pub fn reciprocal(&self) -> Self {
        match self {
            Self::Small(ratio) if ratio.is_zero() => Self::ZERO,
            Self::Small(ratio) => widened(ratio).recip().into(),
            Self::Other(number) => number.inv().into(),
        }
    }

    /// By real parts, and then by imaginary parts.
    pub fn is_below(&self, other: &Self) -> bool {
        if let (Self::Small(a), Self::Small(b)) = (self, other) {
            return a < b;
        }
        let (a, b) = (self.general(), other.general());
        (a.re, a.im) < (b.re, b.im)
    }

    pub fn real_part(&self) -> Self {
        Self::complex(self, &Self::ZERO)
    }

    pub fn imaginary_part(&self) -> Self {
        General::from(self.general().im).into()
    }

    /// Of the real part, like [`Self::denominator`] and [`Self::floor`].
    pub fn numerator(&self) -> Self {
        match self {
            Self::Small(ratio) => Self::integer(*ratio.numer()),
            Self::Other(number) => number.re.numer().clone().into(),
        }
    }

    pub fn denominator(&self) -> Self {
        match self {
            Self::Small(ratio) => Self::integer(*ratio.denom()),
            Self::Other(number) => number.re.denom().clone().into(),
        }
    }

    pub fn floor(&self) -> Self {
        match self {
            Self::Small(ratio) => widened(ratio).floor().into(),
            Self::Other(number) => number.re.floor().to_integer().into(),
        }
    }

    fn general(&self) -> General {
        match self {
            Self::Small(ratio) => {
                Ratio::new_raw(BigInt::from(*ratio.numer()), (*ratio.denom()).into()).into()
            }
            Self::Other(number) => General::clone(number),
        }
    }

    fn narrowed(numerator: &impl ToPrimitive, denominator: &impl ToPrimitive) -> Option<Self> {
        Some(Self::Small(Ratio::new_raw(numerator.to_i32()?, denominator.to_i32()?)))
    }
}

fn widened(ratio: &Ratio<i32>) -> Ratio<i64> {
    Ratio::new_raw((*ratio.numer()).into(), (*ratio.denom()).into())
}

impl From<Ratio<i64>> for Number {
    fn from(ratio: Ratio<i64>) -> Self {
        let (numerator, denominator) = ratio.into_raw();
        Self::narrowed(&numerator, &denominator).unwrap_or_else(|| {
            Self::Other(Rc::new(Ratio::new_raw(BigInt::from(numerator), denominator.into()).into()))
        })
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        General::from(BigRational::from(integer)).into()
    }
}

impl From<General> for Number {
    fn from(number: General) -> Self {
        let small = Self::narrowed(number.re.numer(), number.re.denom()).filter(|_| number.im.is_zero());
        small.unwrap_or_else(|| Self::Other(number.into()))
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let General { re, im } = self.general();
        if im.is_zero() { write!(f, "{re}") } else { write!(f, "#c({re} {im})") }
    }
}
