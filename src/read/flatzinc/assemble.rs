//! A [`Program`] to the model. Each cell of the output is a shown variable, in order.

use index_vec::IndexVec;

use super::operands::{Node, Operands};
use super::plan::{Definition, definitions};
use super::predicate::Constraint;
use super::program::{Output, Program};
use super::value::{FlatVar, Value};
use crate::base::diagnostic::{Result, Span};
use crate::base::domain::Domain;
use crate::model::flattened::{Branching, Flattened, OutputArray};
use crate::model::{Comparison, Formula, FormulaId, Kind, Objective, Term, TermId, VarId};
use crate::read::builder::Builder;
use crate::tuning::{LEVELS_PER_DEFINITION, MAX_DEFINITION_DEPTH};

pub(super) fn assemble(program: &Program, build: &mut Builder) -> Result<()> {
    let max_depth = MAX_DEFINITION_DEPTH.min(build.limits.max_nesting / LEVELS_PER_DEFINITION);
    let definitions = definitions(program, max_depth);
    let mut assembler = Assembler {
        program,
        of: Operands::new(build, program.variables.len()),
        declared: IndexVec::from_vec(vec![None; program.variables.len()]),
        flattened: Flattened::default(),
    };
    assembler.declare_variables(&definitions);
    let mut is_definition = vec![false; program.constraints.len()];
    for definition in &definitions {
        is_definition[definition.constraint] = true;
        assembler.define(definition)?;
    }
    let Assembler {
        mut of,
        declared,
        mut flattened,
        ..
    } = assembler;
    for (constraint, _) in program
        .constraints
        .iter()
        .zip(is_definition)
        .filter(|pair| !pair.1)
    {
        of.span = constraint.span;
        let formula = constraint.formula(&mut of)?;
        require(of.build, formula, constraint);
    }
    for &span in &program.impossible {
        let never = of.truth(false);
        of.build.require(never, span);
    }
    if let Some(&(sense, ref value, span)) = program.objective.as_ref() {
        let term = of.int(value);
        of.build.optimise(Objective { sense, term, span });
    }
    let start = program.start.iter();
    flattened.start = start
        .filter_map(|&(variable, value)| Some((declared[variable]?, value.into())))
        .collect();
    for branching in &program.branchings {
        let variables = branching.variables.iter();
        flattened.branchings.push(Branching {
            variables: variables.filter_map(|&own| declared[own]).collect(),
            pick: branching.pick,
            starts_high: branching.starts_high,
        });
    }
    build.flattened(flattened);
    Ok(())
}

struct Assembler<'p, 'b> {
    program: &'p Program<'p>,
    of: Operands<'b>,
    declared: IndexVec<FlatVar, Option<VarId>>,
    flattened: Flattened,
}

impl Assembler<'_, '_> {
    fn declare_variables(&mut self, definitions: &[Definition]) {
        let program = self.program;
        program.outputs.iter().for_each(|output| self.show(output));
        let mut is_needed =
            IndexVec::<FlatVar, _>::from_iter(self.declared.iter().map(Option::is_none));
        for definition in definitions {
            is_needed[definition.variable] = false;
        }
        for (id, variable) in program
            .variables
            .iter_enumerated()
            .filter(|pair| is_needed[pair.0])
        {
            let name = match variable.index {
                Some(index) => format!("{}[{index}]", variable.name),
                None => variable.name.into(),
            };
            let value = if variable.is_bool {
                Value::BoolVar(id)
            } else {
                Value::IntVar(id)
            };
            let declared = self.declare(name, &value, variable.span);
            self.of.build.hide(declared);
        }
    }

    fn show(&mut self, output: &Output) {
        let first = self.of.build.model().variables.len();
        let mut indices = Vec::from_iter(output.index_sets.iter().map(|set| set.0));
        for cell in output.value.items() {
            let subscripts = String::from_iter(indices.iter().map(|index| format!("[{index}]")));
            self.declare(format!("{}{subscripts}", output.name), cell, output.span);
            for (index, &(low, high)) in indices.iter_mut().zip(&output.index_sets).rev() {
                if *index < high {
                    *index += 1;
                    break;
                }
                *index = low;
            }
        }
        if output.value.is_array() {
            let variables = first..self.of.build.model().variables.len();
            if !variables.is_empty() {
                self.of
                    .build
                    .array(output.name, indices.len(), &vec![Some(()); variables.len()]);
            }
            self.flattened.arrays.push(OutputArray {
                name: output.name.into(),
                index_sets: output.index_sets.clone(),
                variables,
            });
        }
    }

    /// A variable that is declared already is equated with the new one.
    fn declare(&mut self, name: String, value: &Value, span: Span) -> VarId {
        let is_bool = matches!(value, Value::Bool(_) | Value::BoolVar(_));
        let (build, kind) = (
            &mut *self.of.build,
            if is_bool { Kind::Bool } else { Kind::Int },
        );
        let domain = if is_bool {
            Domain::range(0, 1)
        } else {
            self.program.values(value)
        };
        let id = build.declare(name, kind, domain, span);
        let node = match is_bool {
            true => Node::Bool(build.formula(Formula::Variable(id))),
            false => Node::Int(build.term(Term::Variable(id))),
        };
        if let Some(variable) = value.variable() {
            if !self.program.variables[variable].has_bounds {
                self.flattened.unbounded.push(id);
            }
            if self.declared[variable].is_none() {
                (self.declared[variable], self.of.nodes[variable]) = (Some(id), node);
                return id;
            }
        }
        let same = match node {
            Node::Bool(own) => {
                let other = self.of.bool(value);
                self.of.iff(own, other)
            }
            Node::Int(own) if value.variable().is_some() => {
                let other = self.of.int(value);
                self.of.build.compare(Comparison::Eq, own, other)
            }
            _ => return id,
        };
        self.of.build.require(same, span);
        id
    }

    fn define(&mut self, definition: &Definition) -> Result<()> {
        let (of, variable) = (&mut self.of, &self.program.variables[definition.variable]);
        let constraint = &self.program.constraints[definition.constraint];
        of.span = constraint.span;
        let term = match (constraint.result(), constraint.function()) {
            (Some((_, inputs)), Some(function)) => function.term(of, inputs),
            (None, _) => solved(of, constraint, definition.variable),
            (Some(_), None) => {
                of.nodes[definition.variable] = Node::Bool(constraint.truth(of)?);
                return Ok(());
            }
        };
        of.nodes[definition.variable] = Node::Int(term);
        if definition.is_restricted {
            let within = of.build.member(term, variable.domain.clone());
            require(of.build, within, constraint);
        }
        Ok(())
    }
}

fn require(build: &mut Builder, formula: FormulaId, constraint: &Constraint) {
    let position = build.model().constraints.len();
    build.require(formula, constraint.span);
    if let Some(name) = &constraint.name {
        build.name_constraints(position, name);
    }
}

/// What an equation makes of a variable whose coefficient is 1 or -1.
fn solved(of: &mut Operands, equation: &Constraint, variable: FlatVar) -> TermId {
    let (mut sign, mut others) = (1, Vec::new());
    for (coefficient, addend) in equation.addends() {
        match addend.variable() == Some(variable) {
            true => sign = coefficient,
            false => others.push((coefficient, of.int(addend))),
        }
    }
    others.push((-1, of.int(&equation.arguments[2])));
    let rest = of.build.sum(others);
    if sign == 1 {
        of.build.sum([(-1, rest)])
    } else {
        rest
    }
}
