//! The functions that ACL2 gives by axioms. Each is total, as its completion axiom says.

use std::rc::Rc;

use super::environment::{Environment, Outcome, Stop};
use super::number::Number;
use super::value::{Value, text_of};
use crate::sexp::Symbol;

#[derive(Clone, Copy)]
pub enum Primitive {
    Unary(fn(&mut Environment, &Value) -> Outcome),
    Binary(fn(&mut Environment, &Value, &Value) -> Outcome),
}

/// `None` for those about packages and bad atoms, whose values the axioms leave open.
pub fn named(name: &str) -> Option<Primitive> {
    use Primitive::{Binary, Unary};
    Some(match name {
        "EQUAL" => Binary(|environment, x, y| Ok(equal(environment, x, y)?.into())),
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

        "BINARY-+" => {
            Binary(|environment, x, y| Ok(paid(environment, x)?.plus(&paid(environment, y)?).into()))
        }
        "BINARY-*" => {
            Binary(|environment, x, y| Ok(paid(environment, x)?.times(&paid(environment, y)?).into()))
        }
        "<" => Binary(|environment, x, y| Ok(paid(environment, x)?.is_below(&paid(environment, y)?).into())),
        "UNARY--" => Unary(|environment, x| Ok(paid(environment, x)?.negated().into())),
        "UNARY-/" => Unary(|environment, x| Ok(paid(environment, x)?.reciprocal().into())),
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

/// The number, once steps have been spent for its size.
fn paid(environment: &mut Environment, x: &Value) -> Result<Number, Stop> {
    let number = fix(x);
    environment.spend(number.cost())?;
    Ok(number)
}

fn code_of(x: &Value) -> u8 {
    match x {
        Value::Char(code) => *code,
        _ => 0,
    }
}

/// Counted pair by pair: values that share their parts can be exponentially large.
fn equal(environment: &mut Environment, x: &Value, y: &Value) -> Result<bool, Stop> {
    let (mut next, mut pending) = (Some((x, y)), Vec::new());
    while let Some(values) = next.take().or_else(|| pending.pop()) {
        environment.spend(1)?;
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

fn quotient(environment: &mut Environment, x: &Value, y: &Value) -> Outcome {
    let (x, y) = (paid(environment, x)?, paid(environment, y)?);
    let are_positive = [&x, &y].iter().all(|number| number.is_integer() && Number::ZERO.is_below(number));
    Ok(if are_positive { x.times(&y.reciprocal()).floor() } else { Number::ZERO }.into())
}

fn coerce(environment: &mut Environment, x: &Value, kind: &Value) -> Outcome {
    let is_list =
        matches!(kind, Value::Symbol(symbol) if symbol.package.is_none() && &*symbol.name == "LIST");
    match x {
        Value::String(codes) if is_list => {
            environment.spend(codes.len() as u64)?;
            Ok(Value::list(codes.iter().copied().map(Value::Char).collect()))
        }
        _ if is_list => Ok(Value::Nil),
        _ => {
            let codes: Rc<[u8]> = x.elements().map(code_of).collect();
            environment.spend(codes.len() as u64)?;
            Ok(Value::String(codes))
        }
    }
}

fn symbol_name(environment: &mut Environment, x: &Value) -> Outcome {
    let name = match x {
        Value::Nil => "NIL",
        Value::True => "T",
        Value::Symbol(symbol) => &symbol.name,
        _ => "",
    };
    environment.spend(name.len() as u64)?;
    Ok(Value::string(name))
}

fn package_name(environment: &mut Environment, x: &Value) -> Outcome {
    Ok(Value::string(match x {
        Value::Nil | Value::True => "COMMON-LISP",
        Value::Symbol(symbol) => environment.package_of(symbol).ok_or(Stop::Unknown)?,
        _ => "",
    }))
}

/// Any package but that of keywords may import the name.
fn intern(environment: &mut Environment, name: &Value, sibling: &Value) -> Outcome {
    match (name, sibling) {
        (Value::String(codes), Value::Symbol(symbol)) if symbol.is_keyword() => {
            environment.spend(codes.len() as u64)?;
            let keyword = Symbol { package: symbol.package.clone(), name: text_of(codes).into() };
            Ok(Value::Symbol(keyword.into()))
        }
        (Value::String(_), Value::Nil | Value::True | Value::Symbol(_)) => Err(Stop::Unknown),
        _ => Ok(Value::Nil),
    }
}
