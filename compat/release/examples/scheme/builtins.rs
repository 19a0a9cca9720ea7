//! The functions that need no definition: `+ - * / modulo = < > <= >= not equal?`.

use crate::value::Value::{self, Bool, Integer, Real};
use std::cmp::Ordering;

type Outcome<'a> = Result<Value<'a>, String>;

pub fn call<'a>(name: &str, arguments: &[Value<'a>]) -> Outcome<'a> {
    match (name, arguments) {
        ("+", terms) => terms.iter().copied().try_fold(Integer(0), add),
        ("*", factors) => factors.iter().copied().try_fold(Integer(1), multiply),
        ("-", &[only]) => subtract(Integer(0), only),
        ("-", [first, rest @ ..]) => rest.iter().copied().try_fold(*first, subtract),
        ("/", &[only]) => divide(Integer(1), only),
        ("/", [first, rest @ ..]) => rest.iter().copied().try_fold(*first, divide),
        ("modulo", &[a, b]) => modulo(a, b),
        ("=", [_, _, ..]) => ordered(arguments, Ordering::is_eq),
        ("<", [_, _, ..]) => ordered(arguments, Ordering::is_lt),
        (">", [_, _, ..]) => ordered(arguments, Ordering::is_gt),
        ("<=", [_, _, ..]) => ordered(arguments, Ordering::is_le),
        (">=", [_, _, ..]) => ordered(arguments, Ordering::is_ge),
        ("not", [value]) => Ok(Bool(!value.is_true())),
        ("equal?", [a, b]) => Ok(Bool(a == b)),
        ("-" | "/" | "modulo" | "=" | "<" | ">" | "<=" | ">=" | "not" | "equal?", _) => {
            Err(wrong_count(name, arguments.len()))
        }
        _ => Err(format!("there is no function `{name}`")),
    }
}

pub fn wrong_count(name: &str, given: usize) -> String {
    format!("`{name}` cannot take {given} argument{}", if given == 1 { "" } else { "s" })
}

fn add<'a>(a: Value, b: Value) -> Outcome<'a> {
    arithmetic(a, b, i64::checked_add, |a, b| a + b)
}

fn subtract<'a>(a: Value, b: Value) -> Outcome<'a> {
    arithmetic(a, b, i64::checked_sub, |a, b| a - b)
}

fn multiply<'a>(a: Value, b: Value) -> Outcome<'a> {
    arithmetic(a, b, i64::checked_mul, |a, b| a * b)
}

/// There are no fractions, so a quotient that is not whole is a real.
fn divide<'a>(a: Value, b: Value) -> Outcome<'a> {
    match (a, b) {
        (_, Integer(0)) => Err("division by zero".into()),
        (Integer(x), Integer(y)) if x.wrapping_rem(y) != 0 => Ok(Real(real(a)? / real(b)?)),
        _ => arithmetic(a, b, i64::checked_div, |a, b| a / b),
    }
}

/// The result has the sign of the divisor.
fn modulo<'a>(a: Value, b: Value) -> Outcome<'a> {
    match (a, b) {
        (_, Integer(0)) => Err("division by zero".into()),
        (Integer(a), Integer(b)) => {
            let remainder = a.wrapping_rem(b);
            Ok(Integer(if remainder.signum() == -b.signum() { remainder + b } else { remainder }))
        }
        _ => Err("`modulo` takes integers".into()),
    }
}

fn arithmetic<'a>(
    a: Value,
    b: Value,
    exact: fn(i64, i64) -> Option<i64>,
    inexact: fn(f64, f64) -> f64,
) -> Outcome<'a> {
    match (a, b) {
        (Integer(a), Integer(b)) => exact(a, b).map(Integer).ok_or_else(|| "overflow".into()),
        _ => Ok(Real(inexact(real(a)?, real(b)?))),
    }
}

fn ordered<'a>(numbers: &[Value], wanted: fn(Ordering) -> bool) -> Outcome<'a> {
    let mut holds = true;
    for pair in numbers.windows(2) {
        let order = match (pair[0], pair[1]) {
            (Integer(a), Integer(b)) => Some(a.cmp(&b)),
            (a, b) => real(a)?.partial_cmp(&real(b)?),
        };
        holds &= order.is_some_and(wanted);
    }
    Ok(Bool(holds))
}

fn real(value: Value) -> Result<f64, String> {
    match value {
        Integer(number) => Ok(number as f64),
        Real(number) => Ok(number),
        Value::String(_) => Err("expected a number, found a string".into()),
        _ => Err(format!("expected a number, found {value}")),
    }
}
