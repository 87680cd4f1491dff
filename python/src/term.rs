//! Terms and formulas as Python objects, with Python's operators.

use neotame::builder;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyBool, PyDict, PyTuple};

use crate::arguments::{self, Argument};

const NO_TRUTH: &str = "is neither true nor false until the model is solved, so it cannot be tested.
Write `&`, `|` and `~` for `and`, `or` and `not`, and `(a < x) & (x < b)` for `a < x < b`.
Use neotame's `min`, `max`, `all`, `any` and `if_then_else`, not Python's, and `x.is_in(values)` for `in`.
Compare the items of an array one by one.";

type Object = PyResult<Py<PyAny>>;

/// An integer expression: a variable, or what the operators and functions make of variables.
///
/// `+`, `-`, `*`, `//`, `%`, `**` and `abs` mean what they do for Python's integers, and a
/// comparison gives a `Formula`. Where a divisor is 0 or an exponent is negative, the nearest
/// comparison is false.
#[pyclass(frozen, subclass, module = "neotame")]
pub struct Term(pub Kind);

pub enum Kind {
    Number(builder::Term),
    Truth(builder::Formula),
}

/// What is true or false: a Boolean variable, a comparison or a global constraint.
///
/// `&`, `|`, `^` and `~` are "and", "or", "just one of" and "not". As a number it is 1 or 0.
#[pyclass(frozen, extends = Term, module = "neotame")]
pub struct Formula;

pub fn wrap_term(py: Python, term: builder::Term) -> Object {
    Ok(Py::new(py, Term(Kind::Number(term)))?.into_any())
}

pub fn wrap_formula(py: Python, formula: builder::Formula) -> Object {
    let base = PyClassInitializer::from(Term(Kind::Truth(formula)));
    Ok(Py::new(py, base.add_subclass(Formula))?.into_any())
}

impl Term {
    pub fn term(&self) -> builder::Term {
        match &self.0 {
            Kind::Number(term) => term.clone(),
            Kind::Truth(formula) => formula.into(),
        }
    }

    pub fn formula(&self) -> PyResult<builder::Formula> {
        match &self.0 {
            Kind::Truth(formula) => Ok(formula.clone()),
            Kind::Number(term) => Err(arguments::no_formula(term)),
        }
    }

    /// An array applies the operator to each of its items itself.
    fn arithmetic(
        &self,
        other: Argument,
        apply: fn(builder::Term, builder::Term) -> builder::Term,
    ) -> Object {
        match arguments::term(other) {
            Err(_) if is_array(other) => Ok(other.py().NotImplemented()),
            operand => wrap_term(other.py(), apply(self.term(), operand?)),
        }
    }

    fn logic(
        &self,
        other: Argument,
        apply: fn(builder::Formula, builder::Formula) -> builder::Formula,
    ) -> Object {
        match arguments::formula(other) {
            Err(_) if is_array(other) => Ok(other.py().NotImplemented()),
            operand => wrap_formula(other.py(), apply(self.formula()?, operand?)),
        }
    }
}

fn is_array(object: Argument) -> bool {
    let dimensions = object
        .getattr("ndim")
        .and_then(|own| own.extract::<usize>());
    dimensions.is_ok_and(|count| count > 0)
}

fn is_truth(object: Argument) -> bool {
    object.is_exact_instance_of::<Formula>() || object.is_exact_instance_of::<PyBool>()
}

#[pymethods]
impl Term {
    /// The variable's name, or `None` if this is no variable.
    #[getter]
    fn name(&self) -> Option<&str> {
        match &self.0 {
            Kind::Number(term) => term.name(),
            Kind::Truth(formula) => formula.name(),
        }
    }

    /// The formula that the value is one of these integers.
    fn is_in(&self, values: Argument) -> Object {
        let term = self.term();
        let formula = match arguments::range(values)? {
            Some((low, high)) => term.ge(low) & term.le(high),
            None => term.is_in(arguments::integers(values)?),
        };
        wrap_formula(values.py(), formula)
    }

    fn __repr__(&self) -> String {
        match &self.0 {
            Kind::Number(term) => term.to_string(),
            Kind::Truth(formula) => formula.to_string(),
        }
    }

    /// No two objects have the same, so a dictionary never has to compare them.
    fn __hash__(&self) -> usize {
        std::ptr::from_ref(self).addr() >> 3
    }

    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(format!(
            "`{}` {NO_TRUTH}",
            self.__repr__()
        )))
    }

    fn __index__(&self) -> PyResult<i64> {
        Err(PyTypeError::new_err(format!(
            "`{}` has no value until the model is solved.\n\
             Write `neotame.element(items, index)` to pick from a list, and `result[term]` for a value.",
            self.__repr__()
        )))
    }

    fn __richcmp__(&self, other: Argument, comparison: CompareOp) -> Object {
        match (&self.0, comparison) {
            (Kind::Truth(_), CompareOp::Eq) if is_truth(other) => {
                return self.logic(other, |a, b| a.iff(b));
            }
            (Kind::Truth(_), CompareOp::Ne) if is_truth(other) => {
                return self.logic(other, |a, b| a ^ b);
            }
            _ => {}
        }
        let (left, right) = match arguments::term(other) {
            Err(_) if is_array(other) => return Ok(other.py().NotImplemented()),
            operand => (self.term(), operand?),
        };
        let formula = match comparison {
            CompareOp::Lt => left.lt(right),
            CompareOp::Le => left.le(right),
            CompareOp::Eq => left.eq(right),
            CompareOp::Ne => left.ne(right),
            CompareOp::Gt => left.gt(right),
            CompareOp::Ge => left.ge(right),
        };
        wrap_formula(other.py(), formula)
    }

    fn __add__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| a + b)
    }

    fn __radd__(&self, other: Argument) -> Object {
        // Python's `sum` starts with 0.
        match other.extract::<i64>() {
            Ok(0) => wrap_term(other.py(), self.term()),
            _ => self.arithmetic(other, |a, b| b + a),
        }
    }

    fn __sub__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| a - b)
    }

    fn __rsub__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| b - a)
    }

    fn __mul__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| a * b)
    }

    fn __rmul__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| b * a)
    }

    fn __floordiv__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| a.div_floor(b))
    }

    fn __rfloordiv__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| b.div_floor(a))
    }

    fn __truediv__(&self, _other: Argument) -> Object {
        Err(PyTypeError::new_err(
            "all values are integers: write `//`, or multiply the other side",
        ))
    }

    fn __rtruediv__(&self, other: Argument) -> Object {
        self.__truediv__(other)
    }

    fn __mod__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| a.mod_floor(b))
    }

    fn __rmod__(&self, other: Argument) -> Object {
        self.arithmetic(other, |a, b| b.mod_floor(a))
    }

    fn __pow__(&self, other: Argument, modulus: Option<Argument>) -> Object {
        let power = self.arithmetic(other, |a, b| a.pow(b))?;
        match modulus {
            Some(modulus) => power.bind(other.py()).rem(modulus).map(Bound::unbind),
            None => Ok(power),
        }
    }

    fn __rpow__(&self, other: Argument, _modulus: Option<Argument>) -> Object {
        self.arithmetic(other, |a, b| b.pow(a))
    }

    fn __neg__(&self, py: Python) -> Object {
        wrap_term(py, -self.term())
    }

    fn __pos__(&self, py: Python) -> Object {
        wrap_term(py, self.term())
    }

    fn __abs__(&self, py: Python) -> Object {
        wrap_term(py, self.term().abs())
    }

    fn __and__(&self, other: Argument) -> Object {
        self.logic(other, |a, b| a & b)
    }

    fn __rand__(&self, other: Argument) -> Object {
        self.logic(other, |a, b| b & a)
    }

    fn __or__(&self, other: Argument) -> Object {
        self.logic(other, |a, b| a | b)
    }

    fn __ror__(&self, other: Argument) -> Object {
        self.logic(other, |a, b| b | a)
    }

    fn __xor__(&self, other: Argument) -> Object {
        self.logic(other, |a, b| a ^ b)
    }

    fn __rxor__(&self, other: Argument) -> Object {
        self.logic(other, |a, b| b ^ a)
    }

    fn __invert__(&self, py: Python) -> Object {
        wrap_formula(py, !self.formula()?)
    }

    /// Left to itself, NumPy would ask each comparison for its truth value.
    #[pyo3(signature = (function, method, *inputs, **options))]
    fn __array_ufunc__<'py>(
        &self,
        function: &Bound<'py, PyAny>,
        method: &str,
        inputs: &Bound<'py, PyTuple>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = function.py();
        let as_array = py.import("numpy")?.getattr("asarray")?;
        let arrays = inputs.iter().map(|input| as_array.call1((input, "object")));
        let arrays = PyTuple::new(py, arrays.collect::<PyResult<Vec<_>>>()?)?;
        let options = options.map_or_else(|| PyDict::new(py), Bound::clone);
        options.set_item("dtype", "object")?;
        function.call_method(method, arrays, Some(&options))
    }
}

#[pymethods]
impl Formula {
    /// The formula that the conclusion holds wherever this one does.
    fn implies(this: &Bound<Self>, conclusion: Argument) -> Object {
        let premise = this.as_super().get().formula()?;
        wrap_formula(this.py(), premise.implies(arguments::formula(conclusion)?))
    }
}
