// The stack of activation records.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sum, withPage } from '../support.js';
import { records } from './records.js';

const BY_CALLS = { fragment: '#tab=calls' };

test('a student steps from call to call and from result to result, and never sees Expr1', () =>
  withPage(
    ['-e', sum(2)],
    async (tab) => {
      const seen = [];
      for (let stop = 0; stop < 7; stop++) {
        await tab.click('#forward');
        assert.doesNotMatch(await tab.page.$eval('main', (main) => main.innerText), /Expr[12]/);
        const [top] = await records(tab);
        seen.push([await tab.text('.rule'), top.title, top.arguments, top.result].join(' ').trim());
      }
      assert.deepEqual(seen, [
        ...['Call 1 sum n = 2', 'Call 2 sum n = 1', 'Call 3 sum n = 0'],
        ...['Return 3 sum n = 0 0', 'Return 2 sum n = 1 1', 'Return 1 sum n = 2 3'],
        'Result the program',
      ]);
      await tab.press('ArrowLeft', 'ArrowLeft');
      assert.match(await tab.text('.sentence'), /sum has its result, 1\. Record 2 is popped next/);
      await tab.audit();
    },
    BY_CALLS,
  ));

test('a static link leads to where the function was made, and a dynamic link to its caller', () => {
  const program = `decl outer = fun a -> decl inner = fun b -> a + b end
    middle = fun c -> inner(c) + 0 end in middle(2) end end in outer(1) end`;
  const use = async (tab) => {
    await tab.press('c', 'c', 'c');
    const [inner, , outer] = await records(tab);
    assert.deepEqual(inner, {
      title: '3 inner',
      arguments: 'b = 2',
      dynamic: 'record 2',
      static: 'record 1',
    });
    assert.deepEqual(
      [outer.locals, outer.static],
      ['inner = ⟨fun b⟩, middle = ⟨fun c⟩', 'the program'],
    );
    assert.equal(await tab.count('.calls .arrow'), 6);
  };
  return withPage(['-e', program], use, BY_CALLS);
});

test('under reused frames a tail call needs one record', async () => {
  const program = 'declrec down = fun n -> if n then down(n - 1) else 0 end in 1 + down(3) end';
  for (const [frames, title] of [
    ['keep', '4 down'],
    ['reuse', '1 down'],
  ]) {
    const use = async (tab) => {
      await tab.press(...'cccc');
      const [top] = await records(tab);
      assert.deepEqual([top.title, top.arguments], [title, 'n = 0']);
      assert.equal(/tail call/.test(await tab.text('.sentence')), frames === 'reuse');
    };
    await withPage(['--tail-calls', frames, '-e', program], use, BY_CALLS);
  }
});
