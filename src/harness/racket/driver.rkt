#lang racket/base
;; Runs programs through a student's compiler, assembler and machine. `mod.rs` is at the other end of the pipes.

(require json racket/list racket/port)

(define requests (current-input-port))
(define replies (current-output-port))
(define MOST-MEMORY (* 1024 1024 1024))
(define MOST-OUTPUT (* 256 1024))

;; reply : key value ... -> void
(define (reply . fields)
  (write-json (apply hasheq fields) replies)
  (newline replies)
  (flush-output replies))

(define setup (read-json requests))
(define files (for/list ([file (hash-ref setup 'files)]) (simplify-path (string->path file))))

;; ---------------------------------------------------------------- running code that may do anything

;; contained : (or real #f) output-port (-> any) -> (values string string)
;; Runs work with no input, and gives "done", "late", or "failed" and a message.
(define (contained seconds output work)
  (define custodian (make-custodian))
  (define-values (end message) (values "failed" "it ran out of memory"))
  (custodian-limit-memory custodian MOST-MEMORY custodian)
  (define worker
    (parameterize ([current-custodian custodian]
                   [current-input-port (open-input-string "")]
                   [current-output-port output]
                   [current-error-port (open-output-nowhere)]
                   [exit-handler (lambda (status) (error "it called exit"))])
      (thread (lambda ()
                (with-handlers ([void (lambda (raised) (set! message (if (exn? raised) (exn-message raised) (format "~e" raised))))])
                  (work)
                  (set! end "done"))))))
  (define is-on-time (sync/timeout seconds worker))
  (custodian-shutdown-all custodian)
  (values (if is-on-time end "late") message))

;; ---------------------------------------------------------------- loading the files

(define loaded (make-base-empty-namespace))
(define libraries '())

;; is-library? : path -> boolean
(define (is-library? path)
  (and (regexp-match? #rx"[/\\](collects|pkgs)[/\\]" (path->string path)) (not (member path files))))

;; Nothing is compiled to disk: the code stays in `loaded`.
(for ([file files] [index (in-naturals)])
  (reply 'file index)
  (define load (current-load/use-compiled))
  (define-values (end message)
    (parameterize ([current-namespace loaded]
                   [current-load/use-compiled
                    (lambda (path name)
                      (when (is-library? path) (set! libraries (cons path libraries)))
                      (load path name))])
      (contained #f (open-output-nowhere) (lambda () (dynamic-require file #f)))))
  (unless (equal? end "done")
    (reply 'error message)
    (exit)))

;; A file's `check-expect`s would otherwise run before every program, and leave their state behind.
(parameterize ([current-namespace loaded])
  (with-handlers ([exn:fail? void])
    (when (module-declared? 'test-engine/racket-tests)
      ((dynamic-require 'test-engine/racket-tests 'test-execute) #f))))

;; function-in : path symbol -> (or procedure #f)
;; What the file calls name, in the current namespace, whether or not it provides it.
(define (function-in file name)
  (define inside (module->namespace file))
  (define value (namespace-variable-value name #f (lambda () #f) inside))
  ;; With a contract or a keyword argument, a function's name is a macro.
  (define (by-macro)
    (define binding (identifier-binding (parameterize ([current-namespace inside]) (namespace-symbol->identifier name))))
    (and binding
         (equal? (resolved-module-path-name (module-path-index-resolve (first binding))) file)
         (with-handlers ([exn:fail? (lambda (error) #f)]) (eval name inside))))
  (if (procedure? value) value (by-macro)))

;; For each stage, the place of the first file that defines one of its names, and that name; or #f.
(define stages
  (parameterize ([current-namespace loaded] [current-output-port (open-output-nowhere)])
    (for/list ([names (hash-ref setup 'names)])
      (for*/first ([index (length files)]
                   [name names]
                   #:when (procedure? (function-in (list-ref files index) (string->symbol name))))
        (cons index name)))))

(reply 'found (for/list ([stage stages]) (and stage (hasheq 'file (car stage) 'name (cdr stage)))))

;; ---------------------------------------------------------------- running programs

;; The libraries are instantiated once, here, and each program's namespace takes them over.
(define (share-libraries! namespace)
  (for ([library libraries])
    (with-handlers ([exn:fail? void]) (namespace-attach-module loaded library namespace))))

;; fresh-functions : -> (listof procedure)
;; These files keep state, so each program gets new instances of them. What they print on the way is dropped.
(define (fresh-functions)
  (define namespace (make-base-empty-namespace))
  (share-libraries! namespace)
  (for ([file files]) (namespace-attach-module-declaration loaded file namespace))
  (parameterize ([current-namespace namespace] [current-output-port (open-output-nowhere)])
    (for/list ([stage stages])
      (define file (list-ref files (car stage)))
      (dynamic-require file #f)
      (function-in file (string->symbol (cdr stage))))))

;; run-program : string real -> void
(define (run-program file seconds)
  (define data (call-with-input-file file (lambda (in) (port->list read in))))
  (define program (if (= (length data) 1) (first data) data))
  (define output (open-output-bytes))
  (define stage "loading the files")
  (define functions #f)
  ;; Only what the machine prints is the program's output.
  (define (work)
    (define (at index . arguments)
      (set! stage (cdr (list-ref stages index)))
      (apply (list-ref functions index) arguments))
    (parameterize ([current-output-port (open-output-nowhere)])
      (at 2 (at 1 (at 0 program))))
    (at 3))
  (define-values (ready why) (contained #f output (lambda () (set! functions (fresh-functions)))))
  (define start (current-inexact-milliseconds))
  (define-values (end message) (if functions (contained seconds output work) (values ready why)))
  (define printed (get-output-bytes output))
  (reply 'end end
         'stage stage
         'error message
         'output (bytes->string/utf-8 (subbytes printed 0 (min (bytes-length printed) MOST-OUTPUT)) #\?)
         'milliseconds (inexact->exact (round (- (current-inexact-milliseconds) start)))))

(for ([request (in-port read-json requests)])
  (run-program (hash-ref request 'program) (hash-ref request 'seconds)))
