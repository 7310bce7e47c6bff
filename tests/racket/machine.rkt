#lang racket
;; A machine with a stack.

(define code #f)

(define operators
  (hash '+ + '- - '* * 'div quotient 'mod modulo '= = '< < '> > '<= <= '>= >= 'not not
        'and (lambda truths (andmap values truths))
        'or (lambda truths (ormap values truths))))

(define/contract (load-primp instructions)
  (-> list? void?)
  (set! code (list->vector instructions)))

(define (run-primp)
  (let run ([at 0] [stack '()] [variables (hash)])
    (define (next stack [variables variables]) (run (add1 at) stack variables))
    (when (< at (vector-length code))
      (match (vector-ref code at)
        [`(label ,_) (next stack)]
        [`(push ,value) (next (cons value stack))]
        [`(get ,name) (next (cons (hash-ref variables name) stack))]
        [`(put ,name) (next (rest stack) (hash-set variables name (first stack)))]
        [`(print) (display (first stack)) (next (rest stack))]
        [`(apply ,op ,count) (next (cons (apply (hash-ref operators op) (reverse (take stack count))) (drop stack count)))]
        [`(jump ,to) (run to stack variables)]
        [`(unless ,to) (run (if (first stack) (add1 at) to) (rest stack) variables)]))))
