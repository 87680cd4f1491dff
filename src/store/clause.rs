//! How a clause and its literals narrow the domains.

use super::{Outcome, Store};
use crate::base::domain::{Domain, Int, floor_div};
use crate::csp::{IntVar, Linear, Literal, Relation, View};

impl Store {
    /// If one literal is left, it must hold. If all that are left are about one variable, as when a
    /// task must end before a fixed one or start after it, that variable must satisfy one of them.
    pub(super) fn enforce_clause(&mut self, literals: &[Literal]) -> Outcome {
        if let [only] = literals {
            return self.enforce_literal(only);
        }
        let mut open = literals
            .iter()
            .map(|literal| (literal, self.truth(literal)))
            .filter(|pair| pair.1 != Some(false));
        let first = match open.next() {
            None => return self.fail(),
            Some((_, Some(_))) => return Ok(()),
            Some((first, None)) => first,
        };
        let mut allowed: Option<(IntVar, Domain)> = None;
        for (literal, truth) in open {
            let so_far = allowed.or_else(|| truth.is_none().then(|| self.unary(first))?);
            allowed = match (so_far, self.unary(literal)) {
                (Some((var, values)), Some((other, more))) if var == other => {
                    Some((var, values.union(&more)))
                }
                _ => return Ok(()),
            };
        }
        match allowed {
            Some((var, values)) => self.restrict(var, &values),
            None => self.enforce_literal(first),
        }
    }

    /// The literal's truth value. It is always known once its variables are fixed.
    pub(super) fn truth(&self, literal: &Literal) -> Option<bool> {
        let are_fixed = |args: &[View]| args.iter().all(|&arg| self.csp.fixed(arg).is_some());
        match literal {
            Literal::Table {
                table,
                args,
                positive,
            } if are_fixed(args) => {
                let is_listed = self.live_tuples(*table, args).1.next().is_some();
                Some((is_listed == self.csp.table(*table).supports) == *positive)
            }
            Literal::AllDifferent { args, positive } if are_fixed(args) => {
                Some(self.taken_values(args).is_some() == *positive)
            }
            _ => self.csp.truth(literal),
        }
    }

    /// The literal as a set of values, if just one of its variables is not fixed.
    fn unary(&self, literal: &Literal) -> Option<(IntVar, Domain)> {
        match literal {
            Literal::Member(var, values) => Some((*var, values.clone())),
            Literal::Linear(linear) => self.last_addend(linear),
            _ => None,
        }
    }

    fn last_addend(&self, linear: &Linear) -> Option<(IntVar, Domain)> {
        let mut room = linear.bound;
        let mut open = None;
        for &(coefficient, var) in &linear.addends {
            match self.csp.domain(var).fixed() {
                Some(value) => room -= coefficient * value,
                None if open.is_none() => open = Some((coefficient, var)),
                None => return None,
            }
        }
        let (coefficient, var) = open?;
        let multiples = match linear.relation {
            Relation::Le => Domain::at_most(room),
            Relation::Eq => Domain::single(room),
            Relation::Ne => Domain::single(room).complement(),
        };
        Some((var, multiples.preimage(coefficient, 0)))
    }

    pub(crate) fn enforce_literal(&mut self, literal: &Literal) -> Outcome {
        match literal {
            Literal::Member(var, values) => self.restrict(*var, values),
            Literal::Linear(linear) if linear.relation != Relation::Ne => self.narrow_sum(linear),
            Literal::Table {
                table,
                args,
                positive,
            } if self.csp.table(*table).supports == *positive => {
                self.narrow_by_table(*table, args, *positive).map(drop)
            }
            _ if self.truth(literal) == Some(false) => self.fail(),
            Literal::Linear(linear) => match self.last_addend(linear) {
                Some((var, values)) => self.restrict(var, &values),
                None => Ok(()),
            },
            Literal::Table { .. } => Ok(()),
            Literal::AllDifferent { args, positive } => match positive {
                true => self.remove_taken_values(args),
                false => Ok(()),
            },
        }
    }

    /// No addend can be farther from its cheap end than the sum has room for.
    pub(crate) fn narrow_sum(&mut self, linear: &Linear) -> Outcome {
        let signs: &[Int] = match linear.relation {
            Relation::Le => &[1],
            Relation::Eq => &[1, -1],
            Relation::Ne => &[],
        };
        for &sign in signs {
            let (low, high) = self.csp.sum_bounds(&linear.addends);
            let room = if sign > 0 {
                linear.bound - low
            } else {
                high - linear.bound
            };
            if room < 0 {
                return self.fail();
            }
            for &(coefficient, var) in &linear.addends {
                let domain = self.csp.domain(var);
                if coefficient.abs() * (domain.max() - domain.min()) > room {
                    let reach = floor_div(room, coefficient.abs());
                    let values = match coefficient * sign {
                        1.. => Domain::at_most(domain.min() + reach),
                        _ => Domain::at_least(domain.max() - reach),
                    };
                    self.restrict(var, &values)?;
                }
            }
        }
        Ok(())
    }

    /// The values of the fixed arguments, unless two of those are equal.
    fn taken_values(&self, args: &[View]) -> Option<Domain> {
        let fixed = Vec::from_iter(args.iter().filter_map(|&arg| self.csp.fixed(arg)));
        let taken = Domain::from_values(fixed.iter().copied());
        (taken.size() == fixed.len() as Int).then_some(taken)
    }

    /// For an alldifferent.
    pub(crate) fn remove_taken_values(&mut self, args: &[View]) -> Outcome {
        let Some(taken) = self.taken_values(args) else {
            return self.fail();
        };
        if taken.is_empty() {
            return Ok(());
        }
        let free = taken.complement();
        let open = args.iter().filter(|&&arg| self.csp.fixed(arg).is_none());
        Vec::from_iter(open)
            .into_iter()
            .try_for_each(|&arg| self.restrict(arg, &free))
    }
}
