#lang racket
;; SIMP, with or without functions, to the course's assembly language. Every value goes on a stack.

(define count 0)
(define (new-label)
  (set! count (add1 count))
  (string->symbol (format "L~a" count)))
(define (function-label name) (string->symbol (format "fun:~a" name)))

(define OPERATORS
  (hash '+ 'add '- 'sub '* 'mul 'div 'div 'mod 'mod '= 'equal '< 'lt '<= 'le '> 'gt '>= 'ge 'and 'land 'or 'lor))

(define (push operand) `((move (0 SP) ,operand) (add SP SP 1)))
(define POP '((sub SP SP 1)))

;; `places` has the operand for each variable, and `arities` the number of parameters of each function.
(define (expression e places arities)
  (define (inner e) (expression e places arities))
  (match e
    [(or 'true 'false) (push (eq? e 'true))]
    [(? number?) (push e)]
    [(? symbol?) (push (hash-ref places e))]
    [`(not ,a) `(,@(inner a) (lnot (-1 SP) (-1 SP)))]
    [`(,(and op (or 'and 'or))) (push (eq? op 'and))]
    [`(,(or 'and 'or) ,a) (inner a)]
    [`(,(and op (or 'and 'or)) ,a ,b ,c ,more ...) (inner `(,op (,op ,a ,b) ,c ,@more))]
    [`(,op ,a ,b) #:when (hash-has-key? OPERATORS op)
     `(,@(inner a) ,@(inner b) ,@POP (,(hash-ref OPERATORS op) (-1 SP) (-1 SP) (0 SP)))]
    [`(,f ,arguments ...)
     (unless (= (length arguments) (hash-ref arities f)) (error "arguments"))
     `(,@(append-map inner arguments) (jsr (0 SP) ,(function-label f)) (sub SP SP ,(length arguments)) ,@(push 'RESULT))]))

(define (statement s places arities)
  (define (inner s) (statement s places arities))
  (define (value e) `(,@(expression e places arities) ,@POP))
  (define-values (here there end) (values (new-label) (new-label) (new-label)))
  (match s
    [`(skip) '()]
    [`(seq ,body ...) (append-map inner body)]
    [`(print ,(? string? text)) `((print-string ,text))]
    [`(print ,e) `(,@(value e) (print-val (0 SP)))]
    [`(set ,name ,e) `(,@(value e) (move ,(hash-ref places name) (0 SP)))]
    [`(iif ,test ,then ,otherwise)
     `(,@(value test) (branch (0 SP) ,here) ,@(inner otherwise) (jump ,end) (label ,here) ,@(inner then) (label ,end))]
    [`(while ,test ,body ...)
     `((label ,here) ,@(value test) (branch (0 SP) ,there) (jump ,end)
       (label ,there) ,@(append-map inner body) (jump ,here) (label ,end))]
    [`(return ,e) `(,@(value e) (move RESULT (0 SP)) (move SP FP) (move FP (1 SP)) (move BACK (0 SP)) (jump BACK))]))

;; A frame is the arguments, then at FP the way back and the caller's FP, and then the variables.
(define (function definition arities)
  (match-define `(fun (,name ,parameters ...) (vars [(,names ,starts) ...] ,body ...)) definition)
  (when (check-duplicates (append parameters names)) (error "duplicate"))
  (unless (and (pair? body) (eq? (first (last body)) 'return)) (error "return"))
  (define offsets (append (range (- (length parameters)) 0) (range 2 (+ 2 (length names)))))
  (define places (for/hash ([name (append parameters names)] [offset offsets]) (values name `(,offset FP))))
  `((label ,(function-label name)) (move (1 SP) FP) (move FP SP) (add SP SP 2) ,@(append-map push starts)
    ,@(append-map (lambda (s) (statement s places arities)) body)))

(define (compile-simpl program)
  (define functions
    (match program
      [`(vars ,bindings ,body ...) `((fun (main) (vars ,bindings ,@body (return 0))))]
      [_ program]))
  (define arities (for/hash ([f functions]) (values (first (second f)) (length (rest (second f))))))
  `(,@(if (hash-has-key? arities 'main) `((jsr (0 SP) ,(function-label 'main))) '()) (halt)
    ,@(append-map (lambda (f) (function f arities)) functions)
    (data RESULT 0) (data BACK 0) (data FP 0) (data SP STACK) (label STACK)))
