//! The operations that a typed formula is made of.

/// The first nodes of every graph and program: the point, the one before it, and the parameter.
pub(crate) const Z: usize = 0;
pub(crate) const P: usize = 1;
pub(crate) const C: usize = 2;
pub(super) const INPUTS: usize = 3;

/// An analytic function of one argument, on its principal branch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Reciprocal,
    Sqrt,
    Log,
    /// To the constant power in this node.
    Power(usize),
    Exp,
    Sin,
    Cos,
}

impl Function {
    /// Whether it is singular at zero. It then bends on the scale of its argument, and the others on the scale of 1.
    pub fn is_singular(self) -> bool {
        !matches!(self, Self::Exp | Self::Sin | Self::Cos)
    }

    /// Whether it jumps along the negative real axis.
    pub fn has_cut(self) -> bool {
        self.is_singular() && self != Self::Reciprocal
    }
}

/// Its operands are the numbers of earlier nodes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Input,
    /// Valid decimal text, so that it keeps every digit.
    Number(Box<str>),
    I,
    Pi,
    Add(usize, usize),
    Subtract(usize, usize),
    /// A constant factor is the second.
    Multiply(usize, usize),
    Square(usize),
    Negate(usize),
    Conjugate(usize),
    Re(usize),
    Im(usize),
    /// The absolute value of a real number.
    Fold(usize),
    Apply(Function, usize),
}

impl Node {
    /// With other numbers for its operands.
    pub(super) fn renumbered(&self, mut new: impl FnMut(usize) -> usize) -> Self {
        match *self {
            Self::Input | Self::Number(_) | Self::I | Self::Pi => self.clone(),
            Self::Add(a, b) => Self::Add(new(a), new(b)),
            Self::Subtract(a, b) => Self::Subtract(new(a), new(b)),
            Self::Multiply(a, b) => Self::Multiply(new(a), new(b)),
            Self::Square(a) => Self::Square(new(a)),
            Self::Negate(a) => Self::Negate(new(a)),
            Self::Conjugate(a) => Self::Conjugate(new(a)),
            Self::Re(a) => Self::Re(new(a)),
            Self::Im(a) => Self::Im(new(a)),
            Self::Fold(a) => Self::Fold(new(a)),
            Self::Apply(Function::Power(exponent), a) => Self::Apply(Function::Power(new(exponent)), new(a)),
            Self::Apply(function, a) => Self::Apply(function, new(a)),
        }
    }

    pub(super) fn operands(&self) -> Vec<usize> {
        let mut operands = Vec::new();
        self.renumbered(|operand| {
            operands.push(operand);
            operand
        });
        operands
    }
}
