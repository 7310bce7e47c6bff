#lang racket/base
;; Loading a student's files, and finding their functions. Nothing is compiled to disk: the code stays in `loaded`.
;;
;; Homework has its tests at the top level, and a file is instantiated again for each program. So a form there that calls
;; a stage by name is dropped. Any other is tried once, and passed over from then on if it fails, exits or is slow, or if
;; it turns out to call a stage, which may leave its state behind.

(require racket/list racket/port setup/dirs syntax/kerncase "containing.rkt")
(provide load-file passed-over find-function fresh-namespace)

(define loaded (make-base-empty-namespace))
(define libraries '())
(define within-library (make-parameter #f))

;; ---------------------------------------------------------------- forms at the top level

(define FORM-SECONDS 2)
(define SLOW-MILLISECONDS 300)
;; After so many forms that do not end, the rest get little time.
(define MOST-LATE 2)
(define late 0)

;; Each is a list of a file, a line and a reason.
(define skipped '())
(define (passed-over) (reverse skipped))

(define stage-calls 0)
(define (count-stage-call!) (set! stage-calls (add1 stage-calls)))

;; make-guard : syntax (or natural #f) -> ((-> any) -> any)
;; For a form that defines so many names, or for an expression.
(define (make-guard form count)
  (define state 'untried)
  (define (nothing) (apply values (make-list (or count 0) #f)))
  (define (try thunk)
    (define results '())
    (define-values (start calls-before) (values (current-process-milliseconds) stage-calls))
    (define end
      (contained (if (< late MOST-LATE) FORM-SECONDS 1/4) (current-output-port) #:may-linger #t
                 (lambda () (set! results (call-with-values thunk list)))))
    (define is-slow (and (not count) (> (- (current-process-milliseconds) start) SLOW-MILLISECONDS)))
    (define why
      (case (ending-how end)
        [("done") (cond [(> stage-calls calls-before) "it calls a stage"] [is-slow "it is slow"] [else #f])]
        [("late") (set! late (add1 late)) (ending-message end)]
        [else (ending-message end)]))
    (set! state (if why 'skipped 'sound))
    (when why (set! skipped (cons (list (format "~a" (syntax-source form)) (or (syntax-line form) 0) why) skipped)))
    (if why (nothing) (apply values results)))
  (lambda (thunk)
    (case state
      [(untried) (try thunk)]
      [(sound) (thunk)]
      [else (nothing)])))

;; calls-one-of? : (listof symbol) any -> boolean
(define (calls-one-of? names form)
  (let search ([datum (syntax->datum form)])
    (and (pair? datum)
         (not (eq? (car datum) 'quote))
         (or (and (eq? (car datum) '#%app) (pair? (cdr datum)) (memq (cadr datum) names) #t)
             (search (car datum))
             (search (cdr datum))))))

;; For each file and name of a stage, the function in the file's latest instance. To look into a module takes longer than
;; most programs do, so a module that can do so hands its functions over itself.
(define handed-over (make-hash))

;; handing-over : syntax (listof symbol) -> (listof syntax)
(define (handing-over form stage-names)
  (define file (resolved-module-path-name (current-module-declare-name)))
  (kernel-syntax-case form #f
    [(define-values (name) _)
     (memq (syntax-e #'name) stage-names)
     (list #`(#%plain-app '#,(lambda (value) (hash-set! handed-over (cons file (syntax-e #'name)) value)) name))]
    [_ '()]))

;; with-guards : syntax (listof symbol) -> syntax
;; The fully expanded module, with each form at its top level dropped or guarded.
(define (with-guards expanded stage-names)
  (define (guarded form count code)
    #`(#%plain-app '#,(make-guard form count) (#%plain-lambda () #,code)))
  (define (change form)
    (kernel-syntax-case form #f
      [(define-values (name) (#%plain-lambda formals body ...))
       (memq (syntax-e #'name) stage-names)
       #`(define-values (name) (#%plain-lambda formals (#%plain-app '#,count-stage-call!) body ...))]
      [(define-values (name) (#%plain-lambda . _)) form]
      [(define-values (name) (case-lambda . _)) form]
      [(define-values (name) (quote _)) form]
      [(define-values (name ...) code)
       #`(define-values (name ...) #,(guarded form (length (syntax->list #'(name ...))) #'code))]
      [(define-syntaxes . _) form]
      [(begin-for-syntax . _) form]
      [(#%require . _) form]
      [(#%provide . _) form]
      [(#%declare . _) form]
      [(module . _) form]
      [(module* . _) form]
      [_ (if (calls-one-of? stage-names form) #'(#%plain-app values) (guarded form #f form))]))
  (kernel-syntax-case expanded #f
    [(module name language (start form ...))
     (let ([parts (syntax->list expanded)] [forms (syntax->list #'(form ...))])
       (define changed (append (map change forms) (append-map (lambda (form) (handing-over form stage-names)) forms)))
       (define body (datum->syntax (last parts) (cons #'start changed) (last parts) (last parts)))
       (datum->syntax expanded (append (drop-right parts 1) (list body)) expanded expanded))]
    [_ expanded]))

;; ---------------------------------------------------------------- files

(define library-folders
  (for/list ([folder (append (current-library-collection-paths) (get-pkgs-search-dirs) (list (find-user-pkgs-dir)))])
    (explode-path (simplify-path (path->complete-path folder)))))

;; is-library? : path -> boolean
(define (is-library? path)
  (define parts (explode-path (simplify-path path)))
  (for/or ([folder library-folders]) (list-prefix? folder parts)))

;; load-file : path (listof symbol) real -> ending
(define (load-file file stage-names seconds)
  (define-values (load evaluate compiled) (values (current-load/use-compiled) (current-eval) (use-compiled-file-paths)))
  (define (evaluate-guarded code)
    (define is-module (and (syntax? code) (pair? (syntax-e code)) (eq? (syntax-e (car (syntax-e code))) 'module)))
    (evaluate (if is-module (with-guards (expand-syntax code) stage-names) code)))
  (define (load-one path name)
    (define is-library (is-library? path))
    ;; What a library needs comes with it.
    (when (and is-library (not (within-library))) (set! libraries (cons path libraries)))
    (parameterize ([within-library is-library]
                   [current-eval (if is-library evaluate evaluate-guarded)]
                   [use-compiled-file-paths (if is-library compiled '())])
      (load path name)))
  (parameterize ([current-namespace loaded] [current-load/use-compiled load-one])
    (contained seconds (open-output-nowhere) #:may-linger #t (lambda () (dynamic-require file #f) (silence-tests!)))))

;; A file's `check-expect`s would otherwise run before every program, and leave their state behind.
(define (silence-tests!)
  (with-handlers ([exn:fail? void])
    (when (module-declared? 'test-engine/racket-tests)
      ((dynamic-require 'test-engine/racket-tests 'test-execute) #f))))

;; fresh-namespace : (listof path) -> namespace
;; These files keep state, so each program gets new instances of them. The libraries are instantiated only once.
(define (fresh-namespace files)
  (define namespace (make-base-empty-namespace))
  (set! libraries
        (for/list ([library libraries]
                   #:when (with-handlers ([exn:fail? (lambda (error) #f)]) (namespace-attach-module loaded library namespace) #t))
          library))
  (for ([file files]) (namespace-attach-module-declaration loaded file namespace))
  namespace)

;; ---------------------------------------------------------------- functions

;; find-function : path symbol natural -> (or procedure #f)
;; What the file provides or defines under this name, in the current namespace. It takes so many arguments.
(define (find-function file name arity)
  (dynamic-require file #f)
  (define-values (variables macros) (module->exports file))
  (define (is-among? exports) (assq name (cond [(assv 0 exports) => cdr] [else '()])))
  (define found
    (cond
      [(is-among? variables) (dynamic-require file name)]
      [(if-it-takes arity (hash-ref handed-over (cons file name) #f))]
      [(is-among? macros) (namespace-require `(only (file ,(path->string file)) ,name)) (by-calling name arity)]
      [else (parameterize ([current-namespace (module->namespace file)]) (defined-in file name arity))]))
  (and (procedure? found) found))

(define (defined-in file name arity)
  (define binding (identifier-binding (namespace-symbol->identifier name)))
  (and (pair? binding)
       (equal? (resolved-module-path-name (module-path-index-resolve (first binding))) file)
       (namespace-variable-value name #t (lambda () (by-calling name arity)))))

;; A function with a keyword argument has an inner one of the same name, which takes that argument too.
(define (if-it-takes arity value)
  (and (procedure? value) (procedure-arity-includes? value arity) value))

;; With a contract or a keyword argument, or in a teaching language, a function's name is a macro and not a value.
(define (by-calling name arity)
  (define arguments (take (list #'argument) arity))
  (with-handlers ([exn:fail? (lambda (error) #f)])
    (eval-syntax #`(#%plain-lambda #,arguments (#,(namespace-symbol->identifier name) #,@arguments)))))
