//! Evaluates terms, within a limit on steps and on depth.

use super::environment::{Environment, Outcome, Stop};
use super::primitives::Primitive;
use super::program::{Function, Program, Term};
use super::value::Value;

const DEEPEST: usize = 20_000;

pub struct Machine<'a> {
    pub program: &'a Program,
    /// The values of the variables of each call under way, the innermost last.
    stack: Vec<Value>,
    environment: Environment<'a>,
    steps_taken: u64,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program) -> Self {
        let environment = Environment { steps_left: 0, packages: &program.packages };
        Self { program, stack: Vec::new(), environment, steps_taken: 0 }
    }

    /// In all its runs.
    pub fn steps_taken(&self) -> u64 {
        self.steps_taken
    }

    pub fn run(&mut self, term: &Term, values: &[Value], steps: u64) -> Outcome {
        self.stack.clear();
        self.stack.extend_from_slice(values);
        self.environment.steps_left = steps;
        let outcome = self.evaluate(term, 0, 0);
        self.steps_taken += steps - self.environment.steps_left + values.len() as u64;
        outcome
    }

    /// The term's variables start at `frame` on the stack.
    fn evaluate(&mut self, term: &Term, frame: usize, depth: usize) -> Outcome {
        self.environment.spend(1)?;
        if depth > DEEPEST {
            return Err(Stop::Limit);
        }
        let depth = depth + 1;
        match term {
            Term::Variable(place) => self.stack.get(frame + place).cloned().ok_or(Stop::Unknown),
            Term::Constant(value) => Ok(value.clone()),
            Term::If(parts) => {
                let [test, then, otherwise] = &**parts;
                let branch = if self.evaluate(test, frame, depth)?.is_nil() { otherwise } else { then };
                self.evaluate(branch, frame, depth)
            }
            Term::Or(parts) => match self.evaluate(&parts[0], frame, depth)? {
                Value::Nil => self.evaluate(&parts[1], frame, depth),
                value => Ok(value),
            },
            Term::Let(body, arguments) => self.enter(body, arguments, frame, depth),
            Term::Call(function, arguments) => self.call(*function, arguments, frame, depth),
            Term::Unknown => Err(Stop::Unknown),
        }
    }

    fn call(&mut self, function: usize, arguments: &[Term], frame: usize, depth: usize) -> Outcome {
        match (self.program.functions.get(function), arguments) {
            (Some(Function::Primitive(Primitive::Unary(apply))), [x]) => {
                let x = self.evaluate(x, frame, depth)?;
                apply(&mut self.environment, &x)
            }
            (Some(Function::Primitive(Primitive::Binary(apply))), [x, y]) => {
                let (x, y) = (self.evaluate(x, frame, depth)?, self.evaluate(y, frame, depth)?);
                apply(&mut self.environment, &x, &y)
            }
            (Some(Function::Defined { body, .. }), _) => self.enter(body, arguments, frame, depth),
            // A witness is exported before the function that it stands for.
            (Some(&Function::Witness(witness)), _) if witness < function => {
                self.call(witness, arguments, frame, depth)
            }
            _ => Err(Stop::Unknown),
        }
    }

    fn enter(&mut self, body: &Term, arguments: &[Term], frame: usize, depth: usize) -> Outcome {
        let inner = self.stack.len();
        for argument in arguments {
            let value = self.evaluate(argument, frame, depth)?;
            self.stack.push(value);
        }
        let value = self.evaluate(body, inner, depth);
        self.stack.truncate(inner);
        value
    }
}
