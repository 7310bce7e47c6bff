#lang racket
;; Puts addresses in the place of labels.

(provide (contract-out [primplify (-> list? list?)]))

(define (primplify code)
  (for/list ([instruction code])
    (match instruction
      [`(,(and op (or 'jump 'unless)) ,label) (list op (index-of code `(label ,label)))]
      [_ instruction])))
