//! The functions that ACL2 gives by axioms. Each is total, as its completion axiom says.

use std::rc::Rc;

use super::machine::{Machine, Outcome, Stop};
use super::number::Number;
use super::value::{Value, text_of};
use crate::sexp::Symbol;

#[derive(Clone, Copy)]
pub enum Primitive {
    Unary(fn(&mut Machine, &Value) -> Outcome),
    Binary(fn(&mut Machine, &Value, &Value) -> Outcome),
}

/// `None` for those about packages and bad atoms, whose values the axioms leave open.
pub fn named(name: &str) -> Option<Primitive> {
    use Primitive::{Binary, Unary};
    Some(match name {
        "EQUAL" => Binary(|machine, x, y| Ok(equal(machine, x, y)?.into())),
        "CONS" => Binary(|_, x, y| Ok(Value::cons(x.clone(), y.clone()))),
        "CAR" => Unary(|_, x| Ok(x.as_pair().map_or(Value::Nil, |pair| pair.car.clone()))),
        "CDR" => Unary(|_, x| Ok(x.as_pair().map_or(Value::Nil, |pair| pair.cdr.clone()))),

        "CONSP" => Unary(|_, x| Ok(x.as_pair().is_some().into())),
        "ACL2-NUMBERP" => Unary(|_, x| Ok(x.as_number().is_some().into())),
        "RATIONALP" => Unary(|_, x| Ok(x.as_number().is_some_and(Number::is_rational).into())),
        "INTEGERP" => Unary(|_, x| Ok(x.as_number().is_some_and(Number::is_integer).into())),
        "COMPLEX-RATIONALP" => Unary(|_, x| Ok((!fix(x).is_rational()).into())),
        "CHARACTERP" => Unary(|_, x| Ok(matches!(x, Value::Char(_)).into())),
        "STRINGP" => Unary(|_, x| Ok(matches!(x, Value::String(_)).into())),
        "SYMBOLP" => Unary(|_, x| Ok(matches!(x, Value::Nil | Value::True | Value::Symbol(_)).into())),

        "BINARY-+" => Binary(|machine, x, y| Ok(paid(machine, x)?.plus(&paid(machine, y)?).into())),
        "BINARY-*" => Binary(|machine, x, y| Ok(paid(machine, x)?.times(&paid(machine, y)?).into())),
        "<" => Binary(|machine, x, y| Ok(paid(machine, x)?.is_below(&paid(machine, y)?).into())),
        "UNARY--" => Unary(|machine, x| Ok(paid(machine, x)?.negated().into())),
        "UNARY-/" => Unary(|machine, x| Ok(paid(machine, x)?.reciprocal().into())),
        "NUMERATOR" => Unary(|_, x| Ok(rational_fix(x).numerator().into())),
        "DENOMINATOR" => Unary(|_, x| Ok(rational_fix(x).denominator().into())),
        "REALPART" => Unary(|_, x| Ok(fix(x).real_part().into())),
        "IMAGPART" => Unary(|_, x| Ok(fix(x).imaginary_part().into())),
        "COMPLEX" => Binary(|_, x, y| Ok(Number::complex(&rational_fix(x), &rational_fix(y)).into())),
        "NONNEGATIVE-INTEGER-QUOTIENT" => Binary(quotient),

        "CHAR-CODE" => Unary(|_, x| Ok(Number::integer(code_of(x).into()).into())),
        "CODE-CHAR" => Unary(|_, x| Ok(Value::Char(fix(x).to_byte().unwrap_or(0)))),
        "COERCE" => Binary(coerce),
        "SYMBOL-NAME" => Unary(symbol_name),
        "SYMBOL-PACKAGE-NAME" => Unary(package_name),
        "INTERN-IN-PACKAGE-OF-SYMBOL" => Binary(intern),
        _ => return None,
    })
}

fn fix(x: &Value) -> Number {
    x.as_number().cloned().unwrap_or(Number::ZERO)
}

fn rational_fix(x: &Value) -> Number {
    Some(fix(x)).filter(Number::is_rational).unwrap_or(Number::ZERO)
}

/// The number, once the machine has paid for its size.
fn paid(machine: &mut Machine, x: &Value) -> Result<Number, Stop> {
    let number = fix(x);
    machine.spend(number.cost())?;
    Ok(number)
}

fn code_of(x: &Value) -> u8 {
    match x {
        Value::Char(code) => *code,
        _ => 0,
    }
}

/// Counted pair by pair: values that share their parts can be exponentially large.
fn equal(machine: &mut Machine, x: &Value, y: &Value) -> Result<bool, Stop> {
    let (mut next, mut pending) = (Some((x, y)), Vec::new());
    while let Some(values) = next.take().or_else(|| pending.pop()) {
        machine.spend(1)?;
        match values {
            (Value::Cons(a), Value::Cons(b)) if Rc::ptr_eq(a, b) => {}
            (Value::Cons(a), Value::Cons(b)) => {
                pending.push((&a.cdr, &b.cdr));
                next = Some((&a.car, &b.car));
            }
            (a, b) if a != b => return Ok(false),
            _ => {}
        }
    }
    Ok(true)
}

fn quotient(machine: &mut Machine, x: &Value, y: &Value) -> Outcome {
    let (x, y) = (paid(machine, x)?, paid(machine, y)?);
    let are_positive = [&x, &y].iter().all(|number| number.is_integer() && Number::ZERO.is_below(number));
    Ok(if are_positive { x.times(&y.reciprocal()).floor() } else { Number::ZERO }.into())
}

fn coerce(machine: &mut Machine, x: &Value, kind: &Value) -> Outcome {
    let is_list =
        matches!(kind, Value::Symbol(symbol) if symbol.package.is_none() && &*symbol.name == "LIST");
    match x {
        Value::String(codes) if is_list => {
            machine.spend(codes.len() as u64)?;
            Ok(Value::list(codes.iter().copied().map(Value::Char).collect()))
        }
        _ if is_list => Ok(Value::Nil),
        _ => {
            let codes: Rc<[u8]> = x.elements().map(code_of).collect();
            machine.spend(codes.len() as u64)?;
            Ok(Value::String(codes))
        }
    }
}

fn symbol_name(machine: &mut Machine, x: &Value) -> Outcome {
    let name = match x {
        Value::Nil => "NIL",
        Value::True => "T",
        Value::Symbol(symbol) => &symbol.name,
        _ => "",
    };
    machine.spend(name.len() as u64)?;
    Ok(Value::string(name))
}

fn package_name(machine: &mut Machine, x: &Value) -> Outcome {
    Ok(Value::string(match x {
        Value::Nil | Value::True => "COMMON-LISP",
        Value::Symbol(symbol) => machine.program.package_of(symbol).ok_or(Stop::Unknown)?,
        _ => "",
    }))
}

/// Any package but that of keywords may import the name.
fn intern(machine: &mut Machine, name: &Value, sibling: &Value) -> Outcome {
    match (name, sibling) {
        (Value::String(codes), Value::Symbol(symbol)) if symbol.is_keyword() => {
            machine.spend(codes.len() as u64)?;
            let keyword = Symbol { package: symbol.package.clone(), name: text_of(codes).into() };
            Ok(Value::Symbol(keyword.into()))
        }
        (Value::String(_), Value::Nil | Value::True | Value::Symbol(_)) => Err(Stop::Unknown),
        _ => Ok(Value::Nil),
    }
}
