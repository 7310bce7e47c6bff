#lang racket
;; SIMP without functions, to code for a stack. Like much homework it provides nothing, keeps state, and prints when loaded.

(define declared (mutable-set))

(define (expression e)
  (match e
    [(or 'true 'false) `((push ,(eq? e 'true)))]
    [(? number?) `((push ,e))]
    [(? symbol?) `((get ,e))]
    [`(,op ,operands ...) `(,@(append-map expression operands) (apply ,op ,(length operands)))]))

(define (statement s)
  (define-values (here there) (values (gensym) (gensym)))
  (match s
    [`(skip) '()]
    [`(seq ,body ...) (append-map statement body)]
    [`(print ,(? string? text)) `((push ,text) (print))]
    [`(print ,e) `(,@(expression e) (print))]
    [`(set ,name ,e) `(,@(expression e) (put ,name))]
    [`(iif ,test ,then ,otherwise)
     `(,@(expression test) (unless ,here) ,@(statement then) (jump ,there) (label ,here) ,@(statement otherwise) (label ,there))]
    [`(while ,test ,body ...)
     `((label ,here) ,@(expression test) (unless ,there) ,@(append-map statement body) (jump ,here) (label ,there))]))

(define (compile-simpl program)
  (match-define `(vars [(,names ,starts) ...] ,body ...) program)
  (for ([name names])
    (when (set-member? declared name) (error "declared twice:" name))
    (set-add! declared name))
  (append-map statement (append (map (lambda (name start) `(set ,name ,start)) names starts) body)))

(displayln (compile-simpl '(vars [(unused 1)] (print unused))))
