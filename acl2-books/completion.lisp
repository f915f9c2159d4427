; Whether a certified contract completion assumes more than the guards of its statement ask for.
; Raw Lisp, loaded after terms.lisp and replay.lisp.

(in-package "ACL2")

(defun statement-guards (statement world)
  "As terms, with acl2-numberp read as rationalp."
  (flet ((narrow (literal)
           (if (ffn-symb-p literal 'acl2-numberp) (cons 'rationalp (fargs literal)) literal)))
    (mapcar (lambda (clause) (logical-term (disjoin (mapcar #'narrow clause))))
            (guard-clauses+ (remove-lambdas statement) nil nil nil :do-not-simplify world nil nil nil nil))))

(defun contract-theory-at (name world)
  "The rules that a proof has for nothing, even if they are disabled."
  (flet ((free-p (rune)
           (or (eq (car rune) :type-prescription) (search "CONTRACT" (symbol-name (cadr rune))))))
    `(union-theories (theory 'minimal-theory)
                     '((:executable-counterpart tau-system) (:definition not)
                       (:compound-recognizer booleanp-compound-recognizer)
                       ,@(remove-if-not #'free-p (universal-theory-fn name world))))))

(defun follows-at-p (name hypotheses claim)
  "Whether CLAIM follows without induction, by the rules that were there when NAME was proved."
  (let ((world (w *the-live-state*)))
    (flet ((proved-in (theory)
             (unwind-protect
                 (run-forms `((acl2s::acl2s-defaults :set acl2s::testing-enabled nil)
                              (thm (implies ,(conjoin hypotheses) ,claim)
                                   :hints (("Goal" :in-theory ,theory :do-not-induct t)))))
               (set-w! world *the-live-state*))))
      (or (member claim hypotheses :test #'equal)
          (proved-in `(current-theory ',name))
          (proved-in (contract-theory-at name world))))))

(defun beyond-guards (name statement world)
  (flet ((parts (term) (exported-parts (remove-lambdas (logical-term term)))))
    (multiple-value-bind (hypotheses conclusion) (parts statement)
      (multiple-value-bind (assumed concluded) (parts (getpropc name 'theorem nil world))
        (let* ((given (append hypotheses (statement-guards statement world)))
               ; An exportation may turn part of the conclusion into a hypothesis.
               (refuted (cons (dumb-negate-lit conclusion) given))
               (extra (find-if-not (lambda (hypothesis)
                                     (or (follows-at-p name given hypothesis)
                                         (follows-at-p name refuted hypothesis)))
                                   assumed)))
          (cond (extra (list :hypothesis (readable-term extra)))
                ((follows-at-p name (cons concluded (append assumed given)) conclusion) '(:nothing))
                (t (list :conclusion (readable-term concluded)))))))))

; What keeps the theorem NAME from giving STATEMENT wherever the guards of STATEMENT hold.
(define-request :beyond-guards (name statement)
  (multiple-value-bind (failed term)
      (translate-cmp statement t t t 'verify (w state) (default-state-vars nil))
    (if failed '(:ill-formed) (beyond-guards name term (w state)))))
