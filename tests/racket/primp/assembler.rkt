#lang racket
;; The course's assembly language, in two passes.

(define (cells-of values)
  (match values
    [`((,count ,value)) (make-list count value)]
    [_ values]))

(define (primplify program)
  (define names (make-hash))
  (define (define! name kind value)
    (when (hash-has-key? names name) (error "duplicate"))
    (hash-set! names name (cons kind value)))
  (for/fold ([address 0]) ([item program])
    (match item
      [`(const ,name ,value) (define! name 'const value) address]
      [`(label ,name) (define! name 'label address) address]
      [`(data ,name ,values ...) (define! name 'data address) (+ address (length (cells-of values)))]
      [_ (add1 address)]))
  (define (meaning name) (hash-ref names name (lambda () (error "undefined"))))
  (define (number value [seen '()])
    (cond
      [(not (symbol? value)) value]
      [(memq value seen) (error "circular")]
      [else (number (cdr (meaning value)) (cons value seen))]))
  (define (source operand)
    (match operand
      [(? symbol?) (if (eq? (car (meaning operand)) 'data) (list (number operand)) (number operand))]
      [`(,offset ,base) (list (number offset) (destination base))]
      [_ operand]))
  (define (destination operand)
    (if (and (symbol? operand) (not (eq? (car (meaning operand)) 'data))) (error "incorrect") (source operand)))
  (append*
   (for/list ([item program])
     (match item
       [`(const ,name ,_) (number name) '()]
       [`(label ,_) '()]
       [`(data ,_ ,values ...) (map number (cells-of values))]
       [`(halt) '(0)]
       [`(lit ,value) (list (number value))]
       [`(,(and op (or 'jump 'branch 'print-val 'print-string)) ,operands ...) `((,op ,@(map source operands)))]
       [`(,op ,to ,operands ...) `((,op ,(destination to) ,@(map source operands)))]
       [value (list (number value))]))))
