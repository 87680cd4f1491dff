//! Stock HiGHS, in this process, behind a safe interface. All that it returns is floating-point,
//! and is trusted by nobody until it has been checked in integers.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;

use highs_sys as sys;

use crate::base::domain::Int;
use crate::mip::{Column, Mip};

/// Every integer up to this is a double.
const MAX_EXACT: Int = 1 << 53;

/// The values of HiGHS's `HighsCallbackType`.
const SIMPLEX_INTERRUPT: c_int = 1;
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;
const USER_SOLUTION: c_int = 9;

/// How a run has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Ending {
    Optimal,
    Infeasible,
    /// It reached its limit on iterations, and can go on from there.
    Paused,
    /// It was interrupted, or failed.
    Unknown,
}

/// How far a search for integer solutions has come.
#[derive(Clone, Copy, Default)]
pub(in crate::search) struct Progress {
    pub(in crate::search) iterations: u64,
    /// HiGHS's own bound on the cost, without the cost's offset.
    pub(in crate::search) dual_bound: f64,
    /// Whether it has solved the relaxation, and is adding cuts before it branches.
    pub(in crate::search) is_cutting: bool,
}

/// What HiGHS calls while it runs.
pub(in crate::search) trait Watcher {
    /// It is called every so often, and `false` ends the run. The simplex method has no progress to tell.
    fn goes_on(&mut self, progress: Option<Progress>) -> bool;

    /// The columns of a better solution.
    fn solution(&mut self, _: &[f64]) {}

    /// Some columns of a solution that was found elsewhere, which HiGHS completes.
    fn hint(&mut self) -> Option<(Vec<i32>, Vec<f64>)> {
        None
    }
}

pub(in crate::search) struct Highs {
    handle: *mut c_void,
    columns: usize,
    rows: usize,
}

// SAFETY: an instance shares nothing with others, and is used by one thread at a time.
unsafe impl Send for Highs {}

impl Drop for Highs {
    fn drop(&mut self) {
        // SAFETY: the handle came from `Highs_create`, and is not used again.
        unsafe { sys::Highs_destroy(self.handle) }
    }
}

impl Highs {
    /// The program, in which only the columns that `is_integral` picks are integers, without the cost's offset.
    /// `None` if a number in it is no double, or HiGHS refuses it.
    pub(in crate::search) fn new(
        program: &Mip,
        is_integral: impl Fn(&Column) -> bool,
    ) -> Option<Self> {
        let exact = |number: Int| (number.abs() <= MAX_EXACT).then_some(number as f64);
        let count = |number: usize| i32::try_from(number).ok();
        let columns = program.columns.iter();
        let lows = columns
            .clone()
            .map(|own| exact(own.low))
            .collect::<Option<Vec<_>>>()?;
        let highs = columns
            .map(|own| exact(own.high))
            .collect::<Option<Vec<_>>>()?;
        let mut costs = vec![0.0; lows.len()];
        for &(coefficient, column) in &program.cost.addends {
            costs[column.index()] = exact(coefficient)?;
        }
        let [mut row_lows, mut row_highs, mut values] = [const { Vec::new() }; 3];
        let [mut starts, mut indices] = [const { Vec::new() }; 2];
        for row in &program.rows {
            let bound = exact(row.bound)?;
            row_lows.push(if row.is_equation {
                bound
            } else {
                f64::NEG_INFINITY
            });
            row_highs.push(bound);
            starts.push(count(indices.len())?);
            for &(coefficient, column) in &row.addends {
                indices.push(count(column.index())?);
                values.push(exact(coefficient)?);
            }
        }
        let kinds =
            Vec::from_iter(
                program
                    .columns
                    .iter()
                    .map(|column| match is_integral(column) {
                        true => sys::VAR_TYPE_INTEGER,
                        false => sys::VAR_TYPE_CONTINUOUS,
                    }),
            );
        let mut solver = Self {
            // SAFETY: it takes no argument.
            handle: unsafe { sys::Highs_create() },
            columns: lows.len(),
            rows: starts.len(),
        };
        solver.set(c"output_flag", "false");
        solver.set(c"threads", 1);
        // SAFETY: each array has the length that the counts before it give, and HiGHS copies them.
        let status = unsafe {
            sys::Highs_passMip(
                solver.handle,
                count(solver.columns)?,
                count(solver.rows)?,
                count(indices.len())?,
                sys::MATRIX_FORMAT_ROW_WISE,
                sys::OBJECTIVE_SENSE_MINIMIZE,
                0.0,
                costs.as_ptr(),
                lows.as_ptr(),
                highs.as_ptr(),
                row_lows.as_ptr(),
                row_highs.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
                kinds.as_ptr(),
            )
        };
        (status != sys::STATUS_ERROR).then_some(solver)
    }

    /// HiGHS parses the value as the option's type asks.
    pub(in crate::search) fn set(&mut self, option: &CStr, value: impl std::fmt::Display) {
        let value = format!("{value}\0");
        // SAFETY: both strings end in a zero byte.
        let status = unsafe {
            sys::Highs_setStringOptionValue(self.handle, option.as_ptr(), value.as_ptr().cast())
        };
        debug_assert_eq!(status, sys::STATUS_OK, "{option:?}");
    }

    pub(in crate::search) fn run(&mut self, mut watcher: &mut dyn Watcher) -> Ending {
        let data = (&raw mut watcher).cast();
        // SAFETY: `watcher` outlives the run, and the callback is taken back before it ends.
        let status = unsafe {
            sys::Highs_setCallback(self.handle, Some(call_back), data);
            for kind in [
                SIMPLEX_INTERRUPT,
                IMPROVING_SOLUTION,
                MIP_INTERRUPT,
                USER_SOLUTION,
            ] {
                sys::Highs_startCallback(self.handle, kind);
            }
            sys::Highs_run(self.handle);
            sys::Highs_setCallback(self.handle, Some(call_back), ptr::null_mut());
            sys::Highs_getModelStatus(self.handle)
        };
        match status {
            sys::MODEL_STATUS_OPTIMAL => Ending::Optimal,
            sys::MODEL_STATUS_INFEASIBLE => Ending::Infeasible,
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Ending::Paused,
            _ => Ending::Unknown,
        }
    }

    /// Of the simplex method, in the last run.
    pub(in crate::search) fn iterations(&self) -> u64 {
        let mut count = 0;
        // SAFETY: the name ends in a zero byte, and `count` takes the one number.
        unsafe {
            sys::Highs_getIntInfoValue(
                self.handle,
                c"simplex_iteration_count".as_ptr(),
                &raw mut count,
            )
        };
        count.max(0).unsigned_abs().into()
    }

    /// The value of each column and the dual of each row. They are 0 where HiGHS has none.
    pub(in crate::search) fn solution(&self) -> (Vec<f64>, Vec<f64>) {
        let mut values = vec![0.0; self.columns];
        let mut duals = vec![0.0; self.rows];
        let none = ptr::null_mut();
        // SAFETY: HiGHS writes at most one number for each column and row, and skips the null arrays.
        unsafe {
            sys::Highs_getSolution(
                self.handle,
                values.as_mut_ptr(),
                none,
                none,
                duals.as_mut_ptr(),
            )
        };
        (values, duals)
    }

    /// For an infeasible linear program: a multiplier for each row that shows it to be so.
    pub(in crate::search) fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let mut ray = vec![0.0; self.rows];
        let mut has_ray = 0;
        // SAFETY: HiGHS writes at most one number for each row.
        unsafe { sys::Highs_getDualRay(self.handle, &raw mut has_ray, ray.as_mut_ptr()) };
        (has_ray != 0).then_some(ray)
    }
}

/// `data` is null, or points to the watcher of the run that is under way.
unsafe extern "C" fn call_back(
    kind: c_int,
    _: *const c_char,
    output: *const sys::HighsCallbackDataOut,
    input: *mut sys::HighsCallbackDataIn,
    data: *mut c_void,
) {
    // SAFETY: see above. HiGHS's two structures are valid during the call.
    let (Some(watcher), Some(output)) =
        (unsafe { (data.cast::<&mut dyn Watcher>().as_mut(), output.as_ref()) })
    else {
        return;
    };
    match kind {
        IMPROVING_SOLUTION if !output.mip_solution.is_null() => {
            let length = output.mip_solution_size.unsigned_abs() as usize;
            // SAFETY: HiGHS gives the solution's length with it.
            watcher.solution(unsafe { std::slice::from_raw_parts(output.mip_solution, length) });
        }
        USER_SOLUTION if !input.is_null() => {
            if let Some((columns, values)) = watcher.hint() {
                let count = columns.len().min(values.len()) as i32;
                // SAFETY: both arrays have at least `count` entries.
                unsafe {
                    sys::Highs_setCallbackSparseSolution(
                        input,
                        count,
                        columns.as_ptr(),
                        values.as_ptr(),
                    );
                    sys::Highs_repairCallbackSolution(input);
                }
            }
        }
        SIMPLEX_INTERRUPT | MIP_INTERRUPT if !input.is_null() => {
            let progress = (kind == MIP_INTERRUPT).then(|| Progress {
                iterations: output.mip_total_lp_iterations.max(0).unsigned_abs(),
                dual_bound: output.mip_dual_bound,
                is_cutting: output.mip_total_lp_iterations > 0 && output.mip_node_count == 0,
            });
            // SAFETY: it is not null.
            unsafe { (*input).user_interrupt = (!watcher.goes_on(progress)).into() };
        }
        _ => {}
    }
}
