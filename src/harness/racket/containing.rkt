#lang racket/base
;; Running code that may do anything: fail, exit, print without end, or never stop.

(require racket/port)
(provide contained (struct-out ending) make-bounded-port)

(define MOST-MEMORY (* 1024 1024 1024))
(define MOST-OUTPUT (* 256 1024))

;; how is "done", "late", "failed", "exited" (with no complaint) or "quit" (with one).
(struct ending (how message))

;; contained : real output-port (-> any) -> ending
;; Runs work with no input. Threads that it starts end with it, unless it ends well and `may-linger`.
(define (contained seconds output work #:may-linger [may-linger #f])
  (define custodian (make-custodian))
  (define end (ending "failed" "it ran out of memory"))
  (custodian-limit-memory custodian MOST-MEMORY custodian)
  (define (leave status)
    (set! end (ending (if (and (byte? status) (> status 0)) "quit" "exited") "it called exit"))
    (custodian-shutdown-all custodian))
  (define (fail raised)
    (set! end (ending "failed" (if (exn? raised) (exn-message raised) (format "~e" raised)))))
  (define worker
    (parameterize ([current-custodian custodian]
                   [current-input-port (open-input-string "")]
                   [current-output-port output]
                   [current-error-port (open-output-nowhere)]
                   [exit-handler leave])
      (thread (lambda () (with-handlers ([void fail]) (work) (set! end (ending "done" "")))))))
  (define result (if (sync/timeout seconds worker) end (ending "late" "it does not end")))
  (unless (and may-linger (equal? (ending-how result) "done")) (custodian-shutdown-all custodian))
  result)

;; make-bounded-port : -> (values output-port (-> string))
;; A port that keeps only the start of what it is given, and a function that takes out what it has.
(define (make-bounded-port)
  (define kept (open-output-bytes))
  (define (keep bytes start end . _)
    (when (< (file-position kept) MOST-OUTPUT) (write-bytes bytes kept start end))
    (- end start))
  (values (make-output-port 'output always-evt keep void)
          (lambda () (bytes->string/utf-8 (get-output-bytes kept #t) #\?))))
