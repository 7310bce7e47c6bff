#lang racket/base
;; Puts data through some stages of a student's homework. `driver.rs` is at the other end of the pipes.

(require json racket/list racket/port "containing.rkt" "loading.rkt")

(define requests (current-input-port))
(define replies (current-output-port))
(define LOADING-SECONDS 50)
(define MOST-ATOMS 200000)

;; reply : key value ... -> void
(define (reply . fields)
  (write-json (apply hasheq fields) replies)
  (newline replies)
  (flush-output replies))

(define setup (read-json requests))
(define files (for/list ([file (hash-ref setup 'files)]) (simplify-path (string->path file))))
;; For each of the four steps (compile, assemble, load and run), the names that its function may have.
(define names (for/list ([names (hash-ref setup 'names)]) (map string->symbol names)))
(define (arity step) (if (= step 3) 0 1))

(for ([file files] [index (in-naturals)])
  (reply 'file index)
  (define end (load-file file (flatten names) LOADING-SECONDS))
  (unless (equal? (ending-how end) "done")
    (reply 'error (ending-message end))
    (exit)))

;; For each step, the first file that has one of its names, and that name; or #f.
(define steps
  (parameterize ([current-namespace (fresh-namespace files)] [current-output-port (open-output-nowhere)])
    (for/list ([names names] [step (in-naturals)])
      (for*/first ([file files] [name names] #:when (find-function file name (arity step)))
        (cons file name)))))

(reply 'found (for/list ([step steps]) (and step (hasheq 'file (index-of files (car step)) 'name (symbol->string (cdr step)))))
       'passed_over (passed-over))

;; as-text : any -> string
;; Lists, integers, Booleans, strings and plain names. Any other symbol gets a name of its own, since two that are spelt
;; alike may differ, and anything else is a word after `#`.
(define (as-text value)
  (define renamed (make-hasheq))
  (define atoms 0)
  (define (plain text) (regexp-replace* #px"[^[:alnum:]_.<>/-]" text "_"))
  (define (simple value)
    (set! atoms (add1 atoms))
    (cond
      [(> atoms MOST-ATOMS) (error "it gave an endless list")]
      [(list? value) (map simple value)]
      [(or (exact-integer? value) (boolean? value)) value]
      [(string? value) (format "~s" value)]
      [(and (symbol? value) (symbol-interned? value) (equal? (format "~s" value) (symbol->string value))) value]
      [(symbol? value) (hash-ref! renamed value (lambda () (format "g~a§~a" (plain (symbol->string value)) (hash-count renamed))))]
      [else (format "#:~a" (plain (format "~.s" value)))]))
  (format "~a" (simple value)))

;; put-through : (listof natural) string real -> void
(define (put-through wanted text seconds)
  (define data (port->list read (open-input-string text)))
  (define-values (output take-output) (make-bounded-port))
  (define-values (functions current result) (values #f (first wanted) ""))
  ;; A machine may keep the port that it was loaded with, so that is the one that it runs with.
  (define (instantiate)
    (parameterize ([current-namespace (fresh-namespace files)])
      (set! functions (for/list ([step wanted])
                        (define place (list-ref steps step))
                        (find-function (car place) (cdr place) (arity step))))))
  (define (work)
    (for/fold ([value (if (= (length data) 1) (first data) data)]) ([step wanted] [function functions])
      (set! current step)
      ;; Only what the machine prints is the program's output.
      (take-output)
      (define next (if (= step 3) (function) (function value)))
      (when (and (< step 2) (= step (last wanted))) (set! result (as-text next)))
      next))
  (define ready (contained LOADING-SECONDS output instantiate))
  (define start (current-inexact-milliseconds))
  (define end (if functions (contained seconds output work) ready))
  (reply 'end (if (and (= current 3) (equal? (ending-how end) "exited")) "done" (ending-how end))
         'step current
         'error (ending-message end)
         'output (if (= current 3) (take-output) "")
         'result result
         'milliseconds (inexact->exact (round (- (current-inexact-milliseconds) start)))))

(for ([request (in-port read-json requests)])
  (put-through (hash-ref request 'steps) (hash-ref request 'text) (hash-ref request 'seconds)))
