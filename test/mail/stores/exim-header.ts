/** All 30 options of the specification's chapter, and what later versions of Exim write. */
export const EVERY_OPTION = [
  ...['1aaaaa-000001-00-H', 'exim 93 93', '<"a b"@one.test>', '989573339 2'],
  ...['-acl 12 3', 'old', '-aclc 0 11', 'two\n-lines\n', '-aclm 1 0', '', '-active_hostname mx.test'],
  ...['-allow_unqualified_recipient', '-allow_unqualified_sender', '-auth_id ana', '-auth_sender ana@one.test'],
  ...['-body_linecount 1', '-body_zerocount 1', '-deliver_firsttime', '-frozen 989573400', '-helo_name one.test'],
  ...['-host_address 2001:db8::1.2525', '-host_auth plain', '-host_lookup_failed', '-host_name one.test', '-ident ana'],
  ...['-interface_address 192.0.2.1.25', '-local', '-localerror', '-local_scan some \xe9 words ', '-manual_thaw', '-N'],
  ...['-received_protocol esmtp', '-sender_set_untrusted', '-spam_score_int -12', '-tls_certificate_verified'],
  ...['-tls_cipher TLSv1:AES256-SHA:256', '-tls_peerdn /C=MX/CN=one test'],
  ...[
    '--helo_name [192.0.2.7]',
    '--(mysql)aclm _name 4',
    'XX\n1',
    '-host_address [2001:db8::1]:2525',
    '-never_heard_of',
  ],
  ...['YY darcy@austen.fict.example', 'NN alice@wonderland.fict.example', 'NN editor@thesaurus.ref.example'],
  ...[
    '7',
    'editor@thesaurus.ref.example',
    'darcy@austen.fict.example',
    'rdo@foundation',
    'alice@wonderland.fict.example',
  ],
  ...[
    '"x y"@two.test list owner@two.test 19,2#1',
    'plain@two.test  0,2#01',
    'dsn@two.test rfc822;o@two.test 17,6  0,-1#3',
    '',
  ],
  ...[
    '029P Received: by one\n\tid 1; date',
    '014* From: old@one',
    '011F From: \xc3\xb1@b',
    `1010  Subject: ${'x'.repeat(1000)}`,
    '',
  ],
].join('\n');
