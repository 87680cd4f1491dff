//! Sets of integers, kept as ranges.

use crate::tuning::MAX_SPREAD;
use num_integer::Integer;
use smallvec::SmallVec;

/// The type of all arithmetic. Inputs have 64 bits; their sums and products get more room.
pub(crate) type Int = i128;

/// No value, coefficient or partial sum of a translated problem is larger in magnitude.
/// The spare bits let later stages add a few such numbers without a check.
pub(crate) const MAX_MAGNITUDE: Int = 1 << 120;

/// Stands for "no bound" in a set such as "all integers up to 3".
pub(crate) const INFINITY: Int = 1 << 124;

/// `a / b`, rounded down.
pub(crate) fn floor_div(a: Int, b: Int) -> Int {
    match b {
        1 => a,
        -1 => -a,
        _ => Integer::div_floor(&a, &b),
    }
}

/// `a / b`, rounded up.
pub(crate) fn ceil_div(a: Int, b: Int) -> Int {
    -floor_div(-a, b)
}

/// The greatest common divisor; never negative.
pub(crate) fn gcd(a: Int, b: Int) -> Int {
    if a == 1 || b == 1 { 1 } else { a.gcd(&b) }
}

/// Inclusive ranges in increasing order, with a gap between any two.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Domain(SmallVec<[(Int, Int); 1]>);

impl Domain {
    /// Empty when `low > high`.
    pub(crate) fn range(low: Int, high: Int) -> Self {
        if low > high {
            return Self::default();
        }
        Self(SmallVec::from_buf([(low, high)]))
    }

    pub(crate) fn single(value: Int) -> Self {
        Self::range(value, value)
    }

    /// The positions, from 0, of a list of this length.
    pub(crate) fn positions(length: usize) -> Self {
        Self::range(0, length as Int - 1)
    }

    pub(crate) fn at_most(high: Int) -> Self {
        Self::range(-INFINITY, high.min(INFINITY))
    }

    pub(crate) fn at_least(low: Int) -> Self {
        Self::range(low.max(-INFINITY), INFINITY)
    }

    /// The ranges may come in any order, overlap, or be empty.
    pub(crate) fn from_ranges(ranges: impl IntoIterator<Item = (Int, Int)>) -> Self {
        let mut ranges: SmallVec<[(Int, Int); 1]> = ranges
            .into_iter()
            .filter(|(low, high)| low <= high)
            .collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, last| {
            let touches = next.0 <= last.1 + 1;
            if touches {
                last.1 = last.1.max(next.1);
            }
            touches
        });
        ranges.shrink_to_fit();
        Self(ranges)
    }

    pub(crate) fn from_values(values: impl IntoIterator<Item = Int>) -> Self {
        Self::from_ranges(values.into_iter().map(|value| (value, value)))
    }

    pub(crate) fn ranges(&self) -> &[(Int, Int)] {
        &self.0
    }

    pub(crate) fn values(&self) -> impl DoubleEndedIterator<Item = Int> + Clone + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least value; 0 for the empty set.
    pub(crate) fn min(&self) -> Int {
        self.0.first().map_or(0, |range| range.0)
    }

    /// The greatest value; 0 for the empty set.
    pub(crate) fn max(&self) -> Int {
        self.0.last().map_or(0, |range| range.1)
    }

    /// The greatest absolute value.
    pub(crate) fn magnitude(&self) -> Int {
        self.min().abs().max(self.max().abs())
    }

    pub(crate) fn size(&self) -> Int {
        self.0.iter().map(|(low, high)| high - low + 1).sum()
    }

    /// The value, if there is exactly one.
    pub(crate) fn fixed(&self) -> Option<Int> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// The least member that is at least `value`.
    pub(crate) fn next_from(&self, value: Int) -> Option<Int> {
        let index = self.0.partition_point(|range| range.1 < value);
        self.0.get(index).map(|range| range.0.max(value))
    }

    /// The greatest member that is at most `value`.
    pub(crate) fn last_until(&self, value: Int) -> Option<Int> {
        let count = self.0.partition_point(|range| range.0 <= value);
        self.0[..count].last().map(|range| range.1.min(value))
    }

    pub(crate) fn contains(&self, value: Int) -> bool {
        self.next_from(value) == Some(value)
    }

    pub(crate) fn intersects(&self, other: &Self) -> bool {
        let meets = |&(low, high): &(Int, Int)| self.next_from(low).is_some_and(|v| v <= high);
        other.0.iter().any(meets)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().all(|&(low, high)| {
            let index = other.0.partition_point(|range| range.1 < high);
            other.0.get(index).is_some_and(|range| range.0 <= low)
        })
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let mut ranges = SmallVec::new();
        let (mut i, mut j) = (0, 0);
        while let (Some(a), Some(b)) = (self.0.get(i), other.0.get(j)) {
            let (low, high) = (a.0.max(b.0), a.1.min(b.1));
            if low <= high {
                ranges.push((low, high));
            }
            if a.1 < b.1 { i += 1 } else { j += 1 }
        }
        Self(ranges)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.0.iter().chain(&other.0).copied())
    }

    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    /// All other integers.
    pub(crate) fn complement(&self) -> Self {
        let lows = std::iter::once(-INFINITY).chain(self.0.iter().map(|range| range.1 + 1));
        let highs = self.0.iter().map(|range| range.0 - 1).chain([INFINITY]);
        Self(lows.zip(highs).filter(|(low, high)| low <= high).collect())
    }

    /// The values of `scale * x + offset`, or their hull when they are very many and spread out.
    /// The caller knows that they stay within [`MAX_MAGNITUDE`].
    pub(crate) fn image(&self, scale: Int, offset: Int) -> Self {
        let map = |value: Int| scale * value + offset;
        let ends = |&(low, high): &(Int, Int)| (map(low).min(map(high)), map(low).max(map(high)));
        if scale == 1 {
            Self(self.0.iter().map(ends).collect())
        } else if scale.abs() > 1 && self.size() <= MAX_SPREAD {
            Self::from_values(self.values().map(map))
        } else {
            Self::from_ranges(self.0.iter().map(ends))
        }
    }

    /// Exactly the `x` for which `scale * x + offset` is a member; `scale` is not 0.
    pub(crate) fn preimage(&self, scale: Int, offset: Int) -> Self {
        Self::from_ranges(self.0.iter().map(|&(low, high)| {
            let (first, last) = if scale > 0 { (low, high) } else { (high, low) };
            let end = |value: Int, round: fn(Int, Int) -> Int| match value.abs() {
                INFINITY => value * scale.signum(),
                _ => round(value - offset, scale).clamp(-INFINITY, INFINITY),
            };
            (end(first, ceil_div), end(last, floor_div))
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subsets() -> impl Iterator<Item = Domain> + Clone {
        (0..64)
            .map(|bits| Domain::from_values((0..6).filter(|i| bits >> i & 1 == 1).map(|i| i - 3)))
    }

    #[test]
    fn set_operations_agree_with_membership() {
        for a in subsets() {
            assert_eq!(a.complement().complement(), a);
            for b in subsets() {
                for v in -5..5 {
                    assert_eq!(a.union(&b).contains(v), a.contains(v) || b.contains(v));
                    assert_eq!(
                        a.difference(&b).contains(v),
                        a.contains(v) && !b.contains(v)
                    );
                }
                assert_eq!(a.intersects(&b), a.values().any(|v| b.contains(v)));
                assert_eq!(a.is_subset(&b), a.values().all(|v| b.contains(v)));
            }
        }
    }

    #[test]
    fn preimage_inverts_scaling_even_without_bounds() {
        for set in subsets().flat_map(|set| [set.complement(), set]) {
            for scale in [-3, -1, 1, 2] {
                let preimage = set.preimage(scale, 1);
                for x in [-MAX_MAGNITUDE, -4, -3, -2, -1, 0, 1, 2, 3, MAX_MAGNITUDE] {
                    assert_eq!(preimage.contains(x), set.contains(scale * x + 1));
                }
            }
        }
    }
}
