//! The nodes of a typed formula while it is read. Equal ones are shared, and each function is put in terms of a few.

use super::exact_node::value_of;
use super::node::{Function, INPUTS, Node};
use crate::limits;
use crate::number::BigComplex;

/// Constants are evaluated to so many bits, beyond those of their digits, to see which are whole numbers.
const SPARE_BITS: usize = 128;
/// A constant is whole if only so many of its last bits say otherwise.
const NOISY_BITS: i64 = 48;

/// What is wrong with a part of a formula.
pub(super) type Problem = String;

pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// For each node that is constant, its value.
    constants: Vec<Option<BigComplex>>,
    /// For each node, whether it is known to be real.
    are_real: Vec<bool>,
    bits: usize,
}

impl Graph {
    /// For a text whose longest number has so many digits.
    pub fn new(digits: usize) -> Self {
        Self {
            nodes: vec![Node::Input; INPUTS],
            constants: vec![None; INPUTS],
            are_real: vec![false; INPUTS],
            bits: SPARE_BITS + 4 * digits,
        }
    }

    pub fn constant(&self, node: usize) -> Option<&BigComplex> {
        self.constants[node].as_ref()
    }

    /// The number of this node, which is added if it is new.
    pub fn node(&mut self, node: Node) -> Result<usize, Problem> {
        let node = match node {
            Node::Multiply(a, b) if a == b => Node::Square(a),
            Node::Multiply(a, b) if self.constant(a).is_some() => Node::Multiply(b, a),
            other => other,
        };
        if let Some(known) = self.nodes.iter().position(|known| *known == node) {
            return Ok(known);
        }
        if self.nodes.len() == limits::TYPED_OPERATIONS {
            return Err(format!("a formula can have {} operations at most", limits::TYPED_OPERATIONS));
        }
        let operands = node.operands();
        let mut constant = None;
        if operands.iter().all(|&operand| self.constant(operand).is_some()) {
            let operand = |node: usize| self.constant(node).expect("it is constant");
            let value = value_of(&node, operand, false, self.bits);
            constant = Some(value.ok_or("this number is infinite, or too large")?);
        }
        let keeps_reals = !matches!(node, Node::Apply(function, _) if function.has_cut());
        let is_real = matches!(node, Node::Re(_) | Node::Im(_))
            || node != Node::I && keeps_reals && operands.iter().all(|&operand| self.are_real[operand]);
        self.nodes.push(node);
        self.constants.push(constant);
        self.are_real.push(is_real);
        Ok(self.nodes.len() - 1)
    }

    pub fn number(&mut self, text: &str) -> Result<usize, Problem> {
        self.node(Node::Number(text.into()))
    }

    pub fn times_i(&mut self, node: usize) -> Result<usize, Problem> {
        let i = self.node(Node::I)?;
        self.node(Node::Multiply(node, i))
    }

    pub fn quotient(&mut self, dividend: usize, divisor: usize) -> Result<usize, Problem> {
        let reciprocal = self.node(Node::Apply(Function::Reciprocal, divisor))?;
        if self.nodes[dividend] == Node::Number("1".into()) {
            return Ok(reciprocal);
        }
        self.node(Node::Multiply(dividend, reciprocal))
    }

    /// `None` if there is no function of this name.
    pub fn call(&mut self, name: &str, argument: usize) -> Option<Result<usize, Problem>> {
        Some(match name {
            "exp" => self.node(Node::Apply(Function::Exp, argument)),
            "log" | "ln" => self.node(Node::Apply(Function::Log, argument)),
            "sqrt" => self.node(Node::Apply(Function::Sqrt, argument)),
            "sin" => self.node(Node::Apply(Function::Sin, argument)),
            "cos" => self.node(Node::Apply(Function::Cos, argument)),
            "tan" => self.tan(argument),
            "sinh" => self.hyperbolic("sin", argument),
            "cosh" => self.hyperbolic("cos", argument),
            "tanh" => self.hyperbolic("tan", argument),
            "conj" => self.node(Node::Conjugate(argument)),
            "re" if self.are_real[argument] => Ok(argument),
            "re" => self.node(Node::Re(argument)),
            "im" => self.node(Node::Im(argument)),
            "abs" => self.modulus(argument),
            _ => return None,
        })
    }

    fn tan(&mut self, argument: usize) -> Result<usize, Problem> {
        let sine = self.node(Node::Apply(Function::Sin, argument))?;
        let cosine = self.node(Node::Apply(Function::Cos, argument))?;
        self.quotient(sine, cosine)
    }

    /// cosh z = cos iz, and the other two are −i times theirs.
    fn hyperbolic(&mut self, circular: &str, argument: usize) -> Result<usize, Problem> {
        let turned = self.times_i(argument)?;
        let value = self.call(circular, turned).expect("it is a function")?;
        if circular == "cos" {
            return Ok(value);
        }
        let turned = self.times_i(value)?;
        self.node(Node::Negate(turned))
    }

    pub fn modulus(&mut self, argument: usize) -> Result<usize, Problem> {
        if self.are_real[argument] {
            return self.node(Node::Fold(argument));
        }
        let conjugate = self.node(Node::Conjugate(argument))?;
        let product = self.node(Node::Multiply(argument, conjugate))?;
        let norm = self.node(Node::Re(product))?;
        let root = self.node(Node::Apply(Function::Sqrt, norm))?;
        self.are_real[root] = true;
        Ok(root)
    }

    /// Whole and half powers are products, which are quicker than a logarithm, and have no cut or a simpler one.
    pub fn power(&mut self, base: usize, exponent: usize) -> Result<usize, Problem> {
        let Some(value) = self.constant(exponent) else {
            let log = self.node(Node::Apply(Function::Log, base))?;
            let product = self.node(Node::Multiply(exponent, log))?;
            return self.node(Node::Apply(Function::Exp, product));
        };
        if value.to_floatexp().abs().to_f64() > f64::from(limits::TYPED_EXPONENT) {
            return Err(format!("an exponent can be {} at most", limits::TYPED_EXPONENT));
        }
        let nearest = value.real_part().in_units_of(-1);
        if value.minus(&nearest, self.bits).magnitude() > NOISY_BITS - self.bits as i64 {
            return self.node(Node::Apply(Function::Power(exponent), base));
        }
        let halves = (2.0 * nearest.parts()[0].to_f64()) as i32;
        let power = self.in_halves(base, halves.unsigned_abs())?;
        if halves < 0 { self.node(Node::Apply(Function::Reciprocal, power)) } else { Ok(power) }
    }

    fn in_halves(&mut self, base: usize, halves: u32) -> Result<usize, Problem> {
        let (left, right) = match halves {
            0 => return self.number("1"),
            1 => return self.node(Node::Apply(Function::Sqrt, base)),
            2 => return Ok(base),
            _ if halves % 2 == 1 => (halves - 1, 1),
            _ if halves % 4 == 2 => (halves - 2, 2),
            _ => (halves / 2, halves / 2),
        };
        let first = self.in_halves(base, left)?;
        let second = if left == right { first } else { self.in_halves(base, right)? };
        self.node(Node::Multiply(first, second))
    }
}
