% Writes octave.mat in the text format that Octave saves by default.
A = [1 -2 0; 0 5 6]; S = sparse(A); I = int16(A); F = single(A);
c = {1, {2, 3}}; words = "hello"; z = 1i;
p.A = A; p.list = {4}; p.k = 7;
r = 1:2:5; D = eye(2); yes = true; L = A > 0;
save_header_format_string("# Created by Octave");
save -text octave.mat A S I F c words z p r D yes L
