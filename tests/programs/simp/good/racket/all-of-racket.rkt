#lang racket
(define marks (list #\( #\) #\; #\" #\| #\\ #\' #\space #\λ #(1 '(2)) #hash((a . 1)) #&3 #:key '|a ) b| 'a\ b))
(define words (list #rx"[(]\\d" #px#"\")" #"bytes" 1.5e3 1/2 #xFF '(vars fun set) '() (λ (x) “x”)))
(define note #<<END
'(vars [] (print 1)) ( " is no program
END
)
(define-syntax (m s) (syntax-case s () [(_ a ...) #`(begin #,@(f #'a) #,g)]))
(define (wrap name body) `(fun (,name) (vars [] (return 0))))
(define (splice body) `(vars [] ,@body))
#;(run '(vars [] (print 2)))
#| '(vars [] (print 3)) |#
(module+ test (check-equal? `(1 ,(run (quote (vars [] #;,old (print 4))))) 4))
