; Writes formulas, and the definitions that they reach, as a program for src/evaluate. Raw Lisp.
;
; A term is the number of a variable, (:quote value), (:if test then else), (:or first second),
; (:let body argument...), (number-of-a-function argument...) or :unknown. One name can stand for
; several functions, because local ones come and go. So each is written while it is in the world.

(in-package "ACL2")

; Each is (:primitive name), (:defined body own), (:witness number) or (:unknown).
(defvar *exported-functions* (make-array 0 :adjustable t :fill-pointer t))

; For each name, an alist from the event that introduced it to its number.
(defvar *function-numbers* (make-hash-table :test 'eq))

; For each abstract function, the number of its local definition.
(defvar *witness-numbers* (make-hash-table :test 'eq))

; Each symbol that is quoted somewhere. How it prints does not tell its package.
(defvar *quoted-symbols* (make-hash-table :test 'eq))

(defconstant +largest-export+ 5000)

(defun export-constant (value)
  (let ((pending (list value)))
    (loop repeat +largest-export+
          for part = (pop pending)
          do (cond ((consp part) (push (cdr part) pending) (push (car part) pending))
                   ((symbolp part) (setf (gethash part *quoted-symbols*) t)))
          unless pending return (list :quote value)
          finally (return :unknown))))

(defun export-term (term variables world &optional (depth 0))
  (flet ((parts (terms)
           (mapcar (lambda (part) (export-term part variables world (1+ depth))) terms)))
    (cond ((atom term) (position term variables))
          ((eq (car term) 'quote) (export-constant (cadr term)))
          ((> depth +largest-export+) :unknown)
          ((consp (car term))
           (list* :let
                  (export-term (lambda-body (car term)) (lambda-formals (car term)) world (1+ depth))
                  (parts (cdr term))))
          ((eq (car term) 'return-last) (car (parts (last term))))
          ((eq (car term) 'implies)
           (cons :if (parts `(,(second term) (if ,(third term) 't 'nil) 't))))
          ((not (eq (car term) 'if)) (cons (function-number (car term) world) (parts (cdr term))))
          ((equal (second term) (third term)) (cons :or (parts (cddr term))))
          (t (cons :if (parts (cdr term)))))))

(defun export-function (name own world)
  (let ((body (getpropc name 'unnormalized-body nil world))
        (witness (gethash name *witness-numbers*)))
    ; By its definition, the quotient takes as many steps as it is large.
    (cond ((or (assoc name *primitive-formals-and-guards*) (eq name 'nonnegative-integer-quotient))
           (list :primitive name))
          (body (list :defined (export-term body (formals name world) world) own))
          ((and witness own (not (getpropc name 'defchoose-axiom nil world))) (list :witness witness))
          (t (list :unknown)))))

(defun function-number (name world)
  (let* ((number (getpropc name 'absolute-event-number 0 world))
         (event (and (> number *last-installed-event*) (lookup-world-index 'event number world))))
    (or (cdr (assoc event (gethash name *function-numbers*)))
        (let ((new (vector-push-extend '(:unknown) *exported-functions*))
              (own (and event (not (sysfile-p (car (global-val 'include-book-path event)))))))
          (push (cons event new) (gethash name *function-numbers*))
          (let ((function (export-function name own world)))
            (setf (aref *exported-functions* new) function))
          new))))

(defun conjuncts-of (term)
  (if (and (consp term) (eq (car term) 'if) (equal (fourth term) *nil*))
      (append (conjuncts-of (second term)) (conjuncts-of (third term)))
    (list term)))

(defun export-formula (formula world)
  "(variables hypotheses conclusion)"
  (let ((variables (reverse (all-vars formula))))
    (loop while (and (consp formula) (eq (car formula) 'implies))
          append (conjuncts-of (second formula)) into hypotheses
          do (setq formula (third formula))
          finally (return (list variables
                                (mapcar (lambda (term) (export-term term variables world)) hypotheses)
                                (export-term formula variables world))))))

(defun exported-program ()
  "(functions packages), for all the formulas exported so far."
  (list (coerce *exported-functions* 'list)
        (loop for symbol being the hash-keys of *quoted-symbols*
              collect (list symbol (symbol-package-name symbol)))))
