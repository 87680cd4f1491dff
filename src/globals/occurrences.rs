//! Which items take each value: what the counting constraints are lowered over.

use std::collections::BTreeMap;

use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Builder, Folded, Literal, Prop, Relation, View};
use crate::tuning::{MAX_COUNTED_VALUES, VALUES_PER_PAIR};

/// The items that may take one value: each one's position, and the prop that it does.
pub(super) type Occurrences = Vec<(usize, Prop)>;

pub(super) fn exceptions(except: &[i64]) -> Domain {
    Domain::from_values(except.iter().map(|&value| value.into()))
}

/// The occurrences of each value outside `except`; `None` where the values are so many that the
/// items are better compared pair by pair.
pub(super) fn by_value(
    items: &[View],
    except: &Domain,
    build: &mut Builder,
) -> Result<Option<Vec<Occurrences>>> {
    let sizes = items.iter().map(|item| build.csp.domain(item.var).size());
    let widest = sizes.clone().max().unwrap_or(0);
    let total = sizes.fold(0, Int::saturating_add);
    let pairs = (items.len() as Int).pow(2);
    if total > pairs * VALUES_PER_PAIR || (widest > MAX_COUNTED_VALUES && total > pairs) {
        return Ok(None);
    }
    build.reserve(total)?;
    let mut all = BTreeMap::<Int, Occurrences>::new();
    for (position, &item) in items.iter().enumerate() {
        let domain = build.csp.domain(item.var).clone();
        let values = domain.values().map(|value| item.apply(value));
        for value in values.filter(|&value| !except.contains(value)) {
            let takes = build.equals(item, value);
            all.entry(value).or_default().push((position, takes));
        }
    }
    Ok(Some(all.into_values().collect()))
}

/// For each item, whether it is outside `except`, and whether no earlier item equals it.
pub(super) fn by_pair(
    items: &[View],
    except: &Domain,
    build: &mut Builder,
) -> Result<Vec<(Prop, Prop)>> {
    build.reserve(items.len().saturating_mul(items.len()) / 2)?;
    let mut all = Vec::new();
    for (position, &item) in items.iter().enumerate() {
        let counted = !build.atom(Folded::Open(Literal::member(item, except)));
        let differ = |&earlier: &View| build.atom(Literal::compare(earlier, Relation::Ne, item));
        let differences = Vec::from_iter(items[..position].iter().map(differ));
        all.push((counted, build.and(differences)));
    }
    Ok(all)
}
