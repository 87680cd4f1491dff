//! Multipliers for the rows of a linear relaxation, by a bounded number of primal-dual gradient steps
//! with restarts (Chambolle and Pock, 2011; Applegate and others, 2021).
//!
//! They are only a guide: whatever they are, the bound that they give is worked out in integers.
//! Only the four basic operations and square roots are used, which are the same on every machine.

use crate::tuning::{LEAST_RISE, STEPS_PER_RESTART};

/// Over variables from 0 to 1.
pub(super) struct Row {
    pub(super) entries: Vec<(usize, f64)>,
    pub(super) bound: f64,
    /// Otherwise the total is at most the bound.
    pub(super) is_equation: bool,
}

pub(super) struct Estimate {
    /// The multipliers with the highest bound on the least total of the costs.
    pub(super) duals: Vec<f64>,
    /// Near the values that have this total.
    pub(super) primals: Vec<f64>,
    pub(super) restarts: usize,
}

/// When the steps end.
pub(super) struct Limits {
    pub(super) restarts: usize,
    /// The restarts in a row that do not raise the bound.
    pub(super) patience: usize,
    /// A bound that is half a unit above this will do.
    pub(super) enough: f64,
}

pub(super) fn multipliers(costs: &[f64], rows: &[Row], limits: Limits) -> Estimate {
    let norm = |row: &Row| row.entries.iter().map(|entry| entry.1.abs()).sum::<f64>();
    // Each row is scaled to a norm of 1, and each variable's step to its column.
    let scales = Vec::from_iter(
        rows.iter()
            .map(|row| 1.0 / norm(row).max(f64::MIN_POSITIVE)),
    );
    let mut columns = vec![f64::MIN_POSITIVE; costs.len()];
    for (row, scale) in rows.iter().zip(&scales) {
        row.entries
            .iter()
            .for_each(|&(at, entry)| columns[at] += entry.abs() * scale);
    }
    let reduce = |duals: &[f64], reduced: &mut Vec<f64>| {
        costs.clone_into(reduced);
        for (row, &dual) in rows.iter().zip(duals).filter(|pair| *pair.1 != 0.0) {
            row.entries
                .iter()
                .for_each(|&(at, entry)| reduced[at] += dual * entry);
        }
    };
    let (mut primals, mut duals, mut reduced) =
        (vec![0.0; costs.len()], vec![0.0; rows.len()], Vec::new());
    let mut weight = costs.iter().map(|cost| cost.abs()).sum::<f64>() / rows.len() as f64;
    let mut best = (
        costs.iter().map(|cost| cost.min(0.0)).sum::<f64>(),
        duals.clone(),
    );
    let (mut restarts, mut last_rise) = (0, 0);
    while restarts < limits.restarts.min(last_rise + limits.patience)
        && best.0 < limits.enough + 0.5
    {
        restarts += 1;
        let (mut mean_primals, mut mean_duals) = (vec![0.0; costs.len()], vec![0.0; rows.len()]);
        let (first_primals, first_duals) = (primals.clone(), duals.clone());
        for _ in 0..STEPS_PER_RESTART {
            reduce(&duals, &mut reduced);
            for (at, primal) in primals.iter_mut().enumerate() {
                let next = (*primal - reduced[at] / (weight * columns[at])).clamp(0.0, 1.0);
                // From here on it holds the point that the duals answer.
                (reduced[at], *primal) = (2.0 * next - *primal, next);
                mean_primals[at] += next / STEPS_PER_RESTART as f64;
            }
            for (at, row) in rows.iter().enumerate() {
                let total: f64 = row
                    .entries
                    .iter()
                    .map(|&(at, entry)| entry * reduced[at])
                    .sum();
                let next = duals[at] + weight * scales[at] * scales[at] * (total - row.bound);
                duals[at] = if row.is_equation { next } else { next.max(0.0) };
                mean_duals[at] += duals[at] / STEPS_PER_RESTART as f64;
            }
        }
        let mut bound = |duals: &[f64]| {
            reduce(duals, &mut reduced);
            let owed: f64 = rows
                .iter()
                .zip(duals)
                .map(|(row, dual)| dual * row.bound)
                .sum();
            reduced.iter().map(|cost| cost.min(0.0)).sum::<f64>() - owed
        };
        if bound(&mean_duals) > bound(&duals) {
            (primals, duals) = (mean_primals, mean_duals);
        }
        let reached = bound(&duals);
        if reached > best.0 + LEAST_RISE {
            last_rise = restarts;
        }
        if reached > best.0 {
            best = (reached, duals.clone());
        }
        // The steps are balanced so that both sides move alike.
        let moved = |now: &[f64], first: &[f64], weights: &mut dyn Iterator<Item = f64>| {
            let steps = now.iter().zip(first).zip(weights);
            steps
                .map(|((now, first), weight)| (now - first) * (now - first) * weight)
                .sum::<f64>()
                .sqrt()
        };
        let primal = moved(&primals, &first_primals, &mut columns.iter().copied());
        let dual = moved(
            &duals,
            &first_duals,
            &mut scales.iter().map(|scale| 1.0 / (scale * scale)),
        );
        weight *= ((dual + f64::EPSILON * weight) / (weight * (primal + f64::EPSILON)))
            .sqrt()
            .clamp(0.25, 4.0);
    }
    Estimate {
        duals: best.1,
        primals,
        restarts,
    }
}
