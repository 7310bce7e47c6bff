#lang racket
;; A machine that does what the course's does.

(define memory (make-vector 10000 0))

(define OPERATORS
  (hash 'add + 'sub - 'mul * 'div quotient 'mod modulo 'equal = 'not-equal (negate =) 'lt < 'le <= 'gt > 'ge >=
        'land (lambda (a b) (and a b)) 'lor (lambda (a b) (or a b)) 'lnot not 'move values))

(define (load-primp cells)
  (for ([cell cells] [address (in-naturals)]) (vector-set! memory address cell)))

(define (place operand)
  (match operand
    [`(,address) address]
    [`(,offset (,address)) (+ offset (vector-ref memory address))]))

(define (fetch operand) (if (pair? operand) (vector-ref memory (place operand)) operand))

(define (run-primp)
  (let run ([at 0])
    (define next (add1 at))
    (match (vector-ref memory at)
      [`(jump ,target) (run (fetch target))]
      [`(branch ,test ,target) (run (if (fetch test) (fetch target) next))]
      [`(jsr ,to ,target) (vector-set! memory (place to) next) (run (fetch target))]
      [`(print-val ,value) (display (fetch value)) (run next)]
      [`(print-string ,text) (display text) (run next)]
      [`(,op ,to ,operands ...)
       (vector-set! memory (place to) (apply (hash-ref OPERATORS op) (map fetch operands)))
       (run next)]
      [_ (void)])))
