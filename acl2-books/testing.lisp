; Running tests, and looking for values that satisfy some terms. Nothing here proves anything:
; it explains failures and warns of empty hypotheses. Raw Lisp, loaded after queries.lisp and export.lisp.

(in-package "ACL2")

(defun start-testing ()
  (defdata::putseed 1 *the-live-state*)
  (assume-events '((acl2s::acl2s-defaults :set acl2s::testing-enabled t))))

(define-request :test (settings form steps testing)
  (call-and-revert
   (lambda ()
     (outcome (and (or (not testing) (start-testing))
                   (or (null settings) (run-forms settings))
                   (run-forms (list (limited steps form))))))))

(defun value-of (term bindings)
  "A list of the value of TERM, or nil if it cannot be computed."
  (multiple-value-bind (failed value) (ev-w term bindings (current-world) nil nil t t nil)
    (if failed nil (list value))))

(defun all-true (terms bindings)
  (every (lambda (term) (car (value-of term bindings))) terms))

;;; Small values first: they are quick to try, and the easiest to read.

(defvar *small-values* '(0 nil 1 (1) 2 (1 2) -1 (2 1) 3 (1 1) t 1/2 (1 2 3) -2))

(defvar *tries-left* 0)

(defun stages (variables terms bound)
  "Each variable, with the terms that can be tested once it has a value."
  (if (null variables)
      nil
    (let* ((bound (cons (car variables) bound))
           (ready (remove-if-not (lambda (term) (subsetp (all-vars term) bound)) terms)))
      (acons (car variables) ready (stages (cdr variables) (set-difference-equal terms ready) bound)))))

(defun small-assignment (stages bindings)
  (if (null stages)
      (list (reverse bindings))
    (some (lambda (value)
            (let ((extended (acons (caar stages) value bindings)))
              (if (plusp (setq *tries-left* (1- *tries-left*)))
                  (if (all-true (cdar stages) extended) (small-assignment (cdr stages) extended)))))
          *small-values*)))

;;; Then ACL2s's own search.

(defun subgoal-assignments (entry variables)
  "Carries the counterexamples to a subgoal back to VARIABLES, which the prover may have eliminated."
  (mapcar (lambda (found)
            (let ((bindings (pairlis$ (strip-cars found) (strip-cadrs found))))
              (dolist (pair (access cgen::s-hist-entry% entry :elide-map))
                (unless (assoc (car pair) bindings)
                  (let ((complete (append bindings (pairlis$ (all-vars (cadr pair)) nil))))
                    (push (cons (car pair) (car (value-of (cadr pair) complete))) bindings))))
              (mapcar (lambda (variable) (cons variable (cdr (assoc variable bindings)))) variables)))
          (access cgen::test-outcomes% (access cgen::s-hist-entry% entry :test-outcomes) :cts)))

(defun generated-assignments (terms variables seconds)
  (let ((form (list 'implies (conjoin (butlast terms 1)) (dumb-negate-lit (car (last terms)))))
        (options `(:num-counterexamples 3 :num-witnesses 0 :verbosity-level 0
                   :cgen-timeout ,seconds :cgen-local-timeout ,(/ seconds 2)))
        (hints '(("Goal" :do-not-induct t :do-not '(generalize fertilize)))))
    (put-global 'calcert-found nil *the-live-state*)
    (run-forms
     `((with-prover-step-limit!
        100000
        (mv-let (result found state)
          (cgen::prove/cgen ',form ',hints (cgen::make-cgen-state-fn ',form 'test? ',options (w state)) state)
          (declare (ignore result))
          (assign calcert-found found)))))
    (put-global 'cgen::cgen-state nil *the-live-state*)
    (mapcan (lambda (subgoal) (subgoal-assignments (cdr subgoal) variables))
            (cdr (assoc "S-HIST" (get-global 'calcert-found *the-live-state*) :test #'string=)))))

(defun executable-p (terms)
  "False if some function that TERMS rest on has only constraints, and no definition."
  (let ((pending (all-fnnames-lst terms)) (seen nil))
    (do () ((null pending) t)
      (let ((function (pop pending)))
        (unless (or (member function seen)
                    (property-of function 'predefined)
                    (search "-UNDEFINED" (symbol-name function)))
          (push function seen)
          (when (or (property-of function 'constrainedp) (property-of function 'non-executablep))
            (return nil))
          (setq pending (all-fnnames1 nil (property-of function 'unnormalized-body) pending)))))))

(defun satisfying-assignments (terms variables candidates)
  (flet ((as-alist (given)
           (mapcar (lambda (variable) (cons variable (cadr (assoc variable given)))) variables)))
    (remove-if-not
     (lambda (found) (all-true terms found))
     (etypecase candidates
       (keyword (let ((*tries-left* 3000)) (small-assignment (stages variables terms nil) nil)))
       (integer (and variables (start-testing) (generated-assignments terms variables candidates)))
       (list (mapcar #'as-alist candidates))))))

(defun plain-translation (term) (plain-term (nth-value 1 (translate-term term))))

; Answers with up to three assignments under which all TERMS hold. Each is a list of
; (variable value), and then, for each of the terms SHOWN, nil or a list of its value.
; CANDIDATES is :small, the seconds for ACL2s's generator, or some lists of (variable value).
(define-request :satisfy (terms shown candidates)
  (let* ((terms (mapcar #'plain-translation terms))
         (shown (mapcar #'plain-translation shown))
         (variables (reverse (all-vars1-lst shown (all-vars1-lst terms nil)))))
    (if (executable-p terms)
        (call-and-revert
         (lambda ()
           (let ((found (remove-duplicates-equal (satisfying-assignments terms variables candidates))))
             (cons :ok
                   (mapcar (lambda (bindings)
                             (cons (mapcar (lambda (pair) (list (car pair) (cdr pair))) bindings)
                                   (mapcar (lambda (term) (value-of term bindings)) shown)))
                           (take (min 3 (length found)) found))))))
      '(:untestable))))

; Answers with a formula whose hypotheses are TERMS, and its program, for src/evaluate.
(define-request :export (terms)
  (let* ((*exported-functions* (make-array 0 :adjustable t :fill-pointer t))
         (*function-numbers* (make-hash-table :test 'eq))
         (*quoted-symbols* (make-hash-table :test 'eq))
         (formula (export-formula (list 'implies (conjoin (mapcar #'plain-translation terms)) *nil*)
                                  (current-world))))
    (list :ok formula (exported-program))))
