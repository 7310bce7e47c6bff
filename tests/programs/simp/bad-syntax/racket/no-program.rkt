#lang racket
(define (compile p) `(vars ,p))
