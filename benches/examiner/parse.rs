//! The student's parsers. They share nothing with bigstep's.

use crate::has;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Type {
    Int,
    Double,
    Bool,
    Void,
}

#[derive(Clone)]
pub enum Expr {
    Int(i128),
    Double(f64),
    Bool(bool),
    Var(String),
    Not(Box<Expr>),
    Binary(String, Box<Expr>, Box<Expr>),
    Assign(String, Box<Expr>),
    /// The variable, what is added, and whether the old value is the result.
    Step(String, i128, bool),
    Call(String, Vec<Expr>),
    Convert(Box<Expr>),
}

#[derive(Clone)]
pub enum Stmt {
    Expr(Expr),
    Set(String, Expr),
    Declare(Type, String, Option<Expr>),
    Block(Vec<Stmt>),
    Seq(Vec<Stmt>),
    If(Expr, Box<Stmt>, Box<Stmt>),
    While(Expr, Box<Stmt>),
    Return(Expr),
    Print(Expr, &'static str),
    Text(String),
}

#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub result: Type,
    pub parameters: Vec<(Type, String)>,
    pub body: Vec<Stmt>,
}

pub struct Parser {
    lang: &'static str,
    /// Last first.
    tokens: Vec<String>,
}

fn binary(op: &str, left: Expr, right: Expr) -> Expr {
    Expr::Binary(op.into(), Box::new(left), Box::new(right))
}

fn token_length(text: &str, lang: &str) -> usize {
    let until = |stop: &dyn Fn(char) -> bool| text.find(stop).unwrap_or(text.len());
    let first = text.chars().next().unwrap_or(' ');
    let pairs = [":=", "<=", ">=", "==", "!=", "&&", "||", "++", "--", "..", "<-"];
    match first {
        '"' => text
            .char_indices()
            .skip(1)
            .find(|&(at, c)| c == '"' && !text[..at].ends_with('\\'))
            .map_or(1, |end| end.0 + 1),
        '(' | ')' | '[' | ']' => 1,
        _ if lang == "simp" => until(&|c| c.is_whitespace() || "()[]".contains(c)),
        '0'..='9' if lang == "cmm" => {
            (1..=text.len().min(30)).rfind(|&end| text[..end].parse::<f64>().is_ok()).unwrap_or(1)
        }
        _ if first.is_alphanumeric() => until(&|c| !c.is_alphanumeric() && c != '_'),
        _ => 1 + usize::from(pairs.iter().any(|pair| text.starts_with(pair))),
    }
}

impl Parser {
    pub fn new(mut text: &str, lang: &'static str) -> Parser {
        let mut tokens = Vec::new();
        while !text.trim_start().is_empty() {
            text = text.trim_start();
            if text.starts_with("//") || (text.starts_with('#') && !has("no-hash-comments")) {
                text = text.split_once('\n').map_or("", |parts| parts.1);
            } else if let Some(comment) = text.strip_prefix("/*") {
                text = comment.split_once("*/").map_or("", |parts| parts.1);
            } else {
                let (token, rest) = text.split_at(token_length(text, lang));
                tokens.insert(0, token.replace('[', "(").replace(']', ")"));
                text = rest;
            }
        }
        Parser { lang, tokens }
    }

    pub fn peek(&self) -> &str {
        self.tokens.last().map_or("", String::as_str)
    }

    fn next(&mut self) -> String {
        self.tokens.pop().unwrap_or_else(|| crate::fail("SYNTAX ERROR"))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    fn expect(&mut self, token: &str) {
        if !self.eat(token) {
            crate::fail("SYNTAX ERROR");
        }
    }

    fn until<T>(&mut self, end: &str, item: impl Fn(&mut Parser) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.eat(end) {
            items.push(item(self));
            self.eat(",");
        }
        items
    }

    fn ty(&mut self) -> Option<Type> {
        let types = [("int", Type::Int), ("double", Type::Double), ("bool", Type::Bool), ("void", Type::Void)];
        types.into_iter().find(|(name, _)| self.eat(name)).map(|(_, ty)| ty)
    }

    pub fn c_function(&mut self) -> Function {
        let typed_name = |p: &mut Parser| (p.ty().unwrap_or_else(|| crate::fail("SYNTAX ERROR")), p.next());
        let (result, name) = typed_name(self);
        self.expect("(");
        let parameters = self.until(")", typed_name);
        self.expect("{");
        Function { name, result, parameters, body: self.until("}", Parser::stmt) }
    }

    /// A statement of C-- or xy.
    pub fn stmt(&mut self) -> Stmt {
        if self.eat("{") {
            let body = self.until("}", Parser::stmt);
            return if self.lang == "cmm" { Stmt::Block(body) } else { Stmt::Seq(body) };
        } else if self.eat("if") {
            let (test, then) = (self.operand(), self.stmt());
            let otherwise = if self.eat("else") { self.stmt() } else { Stmt::Seq(Vec::new()) };
            return Stmt::If(test, Box::new(then), Box::new(otherwise));
        } else if self.eat("while") {
            return Stmt::While(self.operand(), Box::new(self.stmt()));
        } else if self.eat("for") {
            return self.for_loop();
        }
        let stmt = if let Some(ty) = self.ty() {
            let declare = |p: &mut Parser| Stmt::Declare(ty, p.next(), p.eat("=").then(|| p.expr(0)));
            return Stmt::Seq(self.until(";", declare));
        } else if self.eat("return") {
            Stmt::Return(self.expr(0))
        } else if self.lang == "cmm" {
            Stmt::Expr(self.expr(0))
        } else if self.eat("write") {
            Stmt::Print(self.expr(0), "\n")
        } else if self.eat("print") {
            Stmt::Text(format!("{}\n", self.next().trim_matches('"')))
        } else if self.eat("read") {
            Stmt::Set(self.next(), Expr::Call("readInt".into(), Vec::new()))
        } else {
            let name = self.next();
            self.expect(":=");
            Stmt::Set(name, self.expr(0))
        };
        self.expect(";");
        stmt
    }

    fn for_loop(&mut self) -> Stmt {
        self.expect("(");
        let (name, _, first, _, mut last, _) =
            (self.next(), self.next(), self.expr(0), self.next(), self.expr(0), self.next());
        let mut all = vec![Stmt::Set(name.clone(), first)];
        if has("for-bound-once") {
            all.push(Stmt::Set(format!("{name}'"), std::mem::replace(&mut last, Expr::Var(format!("{name}'")))));
        }
        let next = Stmt::Set(name.clone(), binary("+", Expr::Var(name.clone()), Expr::Int(1)));
        let test = binary(if has("for-stops-early") { "<" } else { "<=" }, Expr::Var(name), last);
        all.push(Stmt::While(test, Box::new(Stmt::Seq(vec![self.stmt(), next]))));
        Stmt::Seq(all)
    }

    fn expr(&mut self, level: usize) -> Expr {
        let mut levels: [&[&str]; 6] =
            [&["||"], &["&&"], &["==", "!="], &["<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];
        if has("and-like-or") {
            (levels[0], levels[1]) = (&["||", "&&"], &[]);
        }
        let Some(operators) = levels.get(level) else { return self.operand() };
        let mut left = self.expr(level + 1);
        while operators.contains(&self.peek()) {
            let groups_right = (self.lang == "xy") != has("other-grouping");
            left = binary(&self.next(), left, self.expr(level + usize::from(!groups_right)));
        }
        match left {
            Expr::Var(name) if level == 0 && self.eat("=") => Expr::Assign(name, Box::new(self.expr(0))),
            other => other,
        }
    }

    fn operand(&mut self) -> Expr {
        let token = self.next();
        match token.as_str() {
            "(" => (self.expr(0), self.expect(")")).0,
            "!" => Expr::Not(Box::new(self.operand())),
            "-" => atom(format!("-{}", self.next())),
            "++" | "--" => Expr::Step(self.next(), if token == "++" { 1 } else { -1 }, false),
            _ if self.eat("(") => Expr::Call(token, self.until(")", |p| p.expr(0))),
            _ if self.eat("++") => Expr::Step(token, 1, true),
            _ if self.eat("--") => Expr::Step(token, -1, true),
            _ => atom(token),
        }
    }

    /// A SIMP function, or a `vars` program as a function without a name.
    pub fn simp_function(&mut self) -> Function {
        self.expect("(");
        let (is_function, mut header) = (self.eat("fun"), vec![String::new()]);
        if is_function {
            self.expect("(");
            header = self.until(")", Parser::next);
            self.expect("(");
        }
        self.expect("vars");
        self.expect("(");
        let mut body =
            self.until(")", |p| (p.next(), Stmt::Declare(Type::Int, p.next(), Some(p.simp_expr())), p.next()).1);
        body.extend(self.until(")", Parser::simp_stmt));
        if is_function {
            self.expect(")");
        }
        let name = header.remove(0);
        Function {
            name,
            result: Type::Int,
            parameters: header.into_iter().map(|name| (Type::Int, name)).collect(),
            body,
        }
    }

    fn simp_stmt(&mut self) -> Stmt {
        self.expect("(");
        let stmt = match self.next().as_str() {
            "set" => Stmt::Set(self.next(), self.simp_expr()),
            "iif" => Stmt::If(self.simp_expr(), Box::new(self.simp_stmt()), Box::new(self.simp_stmt())),
            "while" => return Stmt::While(self.simp_expr(), Box::new(Stmt::Seq(self.until(")", Parser::simp_stmt)))),
            "print" if self.peek().starts_with('"') => {
                let text = self.next();
                Stmt::Text(text[1..text.len() - 1].replace("\\n", "\n").replace("\\\"", "\""))
            }
            "print" => Stmt::Print(self.simp_expr(), if has("print-adds-newline") { "\n" } else { "" }),
            "return" => Stmt::Return(self.simp_expr()),
            _ => return Stmt::Seq(self.until(")", Parser::simp_stmt)),
        };
        self.expect(")");
        stmt
    }

    fn simp_expr(&mut self) -> Expr {
        if !self.eat("(") {
            return atom(self.next());
        }
        let (head, mut operands) = (self.next(), self.until(")", Parser::simp_expr));
        let op = match head.as_str() {
            "not" => return Expr::Not(Box::new(operands.remove(0))),
            "and" | "or" => {
                operands.truncate(if has("only-two-operands") { 2 } else { usize::MAX });
                let (op, last) = if head == "and" { ("&&", true) } else { ("||", false) };
                return operands.into_iter().rfold(Expr::Bool(last), |rest, first| binary(op, first, rest));
            }
            "div" => "/",
            "mod" => "%",
            "=" => "==",
            "+" | "-" | "*" | "<" | "<=" | ">" | ">=" => &head,
            _ => return Expr::Call(head, operands),
        };
        binary(op, operands.remove(0), operands.remove(0))
    }
}

fn atom(token: String) -> Expr {
    match (token.parse(), token.parse(), token.parse()) {
        (Ok(n), _, _) => Expr::Int(n),
        (_, Ok(truth), _) => Expr::Bool(truth),
        (_, _, Ok(x)) if token.contains('.') => Expr::Double(x),
        _ => Expr::Var(token),
    }
}
